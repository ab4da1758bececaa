namespace Gmr.Functional;

/// <summary>A constant coefficient, which is read through the known values of another series.</summary>
/// <param name="Column">What the other series is called.</param>
/// <param name="Values">One for each step, with NaN where nothing is observed either.</param>
internal sealed record RegressorPart(string Column, ImmutableVector Values) : Part
{
    /// <summary>The value at which it adds nothing: its median, so that the level stays among the data.</summary>
    public double? Centre { get; init; }

    public string CentreName => $"{Column} centre";

    public override string Name => $"regressor {Column}";

    public override int Size => 1;

    public override IEnumerable<(string Name, double? Value)> Coefficients => Centre is null ? [] : [(CentreName, Centre)];

    public override ImmutableMatrix Transition(Interval? interval) => 1;

    public override IEnumerable<Drive> Drives(Interval? interval) => [];

    public override double Reading(int coordinate, int step) => double.IsNaN(Values[step]) ? 0 : Values[step] - (Centre ?? 0);

    public override ImmutableMatrix Initial(double vague) => Spread!.Value;

    public override Part Filled(Numbers numbers) => (RegressorPart)base.Filled(numbers) with { Centre = numbers(CentreName) ?? Centre };

    /// <exception cref="GmrException">There is no value for the step.</exception>
    public void RequireValue(long step)
    {
        if (step >= Values.Count || double.IsNaN(Values[(int)step]))
        {
            throw new GmrException(
                $"step {step + 1}", $"the regressor {Column} has no value here; give one for every step that is observed or forecast");
        }
    }
}
