using System.Diagnostics.CodeAnalysis;

namespace Gmr.Functional;

/// <summary>
/// A model described by its parts, which add up to the observation: <c>(Structure.Level().WithShifts() +
/// Structure.Seasonal(12)).WithOutliers()</c>.
/// A number that is left out is fitted to the series; with all of them given, <see cref="ToModel(Mixture)"/> needs no series.
/// The state is the parts' coordinates in order, one axis after another.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "It is the term of the field, and a keyword only in Visual Basic.")]
[TypeFormatterSource(typeof(Notebook))]
public sealed partial record Structure
{
    private static readonly Noise Unsaid = new(NoiseRole.Observation, "noise", null);

    private Structure(Part[] parts, int axes = 1)
    {
        Parts = new ValueList<Part>(parts);
        Axes = axes;
    }

    /// <summary>The length of the state.</summary>
    public int StateDimension => Axes * Parts.Sum(part => part.Size);

    /// <summary>Whether the parts add up to the logarithm of the observation. The model is then that of the logarithm.</summary>
    public bool IsLogarithmic { get; internal init; }

    /// <summary>Its parts as plain data, or null if it has more to it than an outline can say.</summary>
    public Outline? Outline => Outline.Of(this);

    internal IReadOnlyList<Part> Parts { get; init; }

    internal Noise Observation { get; init; } = Unsaid;

    internal int Axes { get; }

    internal Clock? Clock { get; init; }

    internal NoiseScale? Scale { get; init; }

    internal bool FindsTurns { get; init; }

    /// <summary>What is left to choose from the series.</summary>
    internal Latitude? Latitude { get; init; }

    /// <summary>x₀, where it is not to be taken from the series.</summary>
    internal Mixture? Initial { get; init; }

    /// <summary>The parts on every axis, in the order of the state.</summary>
    internal Part[] Blocks => [.. Enumerable.Repeat(Parts, Axes).SelectMany(parts => parts)];

    internal EpisodePart? Episodes => Parts.OfType<EpisodePart>().FirstOrDefault();

    internal Noise[] Noises => [.. Parts.SelectMany(part => part.Noises), Observation];

    /// <summary>The parts of both. At most one may say anything of the observation noise.</summary>
    public static Structure operator +(Structure left, Structure right)
    {
        if (left.Axes != right.Axes)
        {
            throw new GmrException("structure", $"parts on {left.Axes} and on {right.Axes} axes cannot be added");
        }

        if (right.Parts.FirstOrDefault(part => left.Parts.Any(other => other.Name == part.Name)) is Part repeated)
        {
            throw new GmrException("structure", $"has its {repeated.Name} twice");
        }

        if (left.Observation != Unsaid && right.Observation != Unsaid && left.Observation != right.Observation)
        {
            throw new GmrException("structure", "has two different observation noises");
        }

        Structure sum = left.ScaledAs(right) with
        {
            Parts = Reconciled([.. left.Parts, .. right.Parts], isTimed: (left.Clock ?? right.Clock) is not null),
            Observation = left.Observation == Unsaid ? right.Observation : left.Observation,
            FindsTurns = left.FindsTurns || right.FindsTurns,
            Clock = left.Clock ?? right.Clock,
            Scale = left.Scale ?? right.Scale,
            Latitude = left.Latitude ?? right.Latitude,
            Initial = null,
        };
        return sum.StateDimension <= Limits.Dimension
            ? sum
            : throw new GmrException("structure", $"has more than the limit of {Limits.Dimension} coordinates");
    }

    /// <summary>
    /// The model of a structure whose numbers are all given. Its system noise is the usual component and then one for
    /// each kind of rare step; its observation noise is the usual component and then the outlier. With regressors or
    /// times, it has as many steps as they do.
    /// </summary>
    /// <param name="initial">x₀, of <see cref="StateDimension"/> coordinates.</param>
    /// <exception cref="GmrException">A number is not given, or the initial state is of another dimension.</exception>
    public StateSpaceModel ToModel(Mixture initial)
    {
        int afterChanges = Scale?.Changes is [.., NoiseChange last] ? last.Step + 1 : 1;
        return ToModel(
            initial, Math.Max(Clock?.Times.Count ?? afterChanges, Parts.OfType<RegressorPart>().Min(part => (int?)part.Values.Count) ?? 0));
    }

    /// <summary>The same, for so many steps or as many of them as the regressors have values for.</summary>
    /// <exception cref="GmrException">A number is not given, or the initial state is of another dimension.</exception>
    public StateSpaceModel ToModel(Mixture initial, int steps)
    {
        if (Latitude is not null || Parameters().Any(parameter => parameter.Value is null))
        {
            string unknown = Parameters().FirstOrDefault(parameter => parameter.Value is null).Name ?? "structure";
            throw new GmrException(unknown, "is not given; give it, or fit the structure to a series");
        }

        RequireFit(initial);
        RequireNoise();
        int known = Parts.OfType<RegressorPart>().Aggregate(steps, (least, part) => Math.Min(least, part.Values.Count));
        return Trial.Of(this, Frame.Of(this, Math.Max(known, 1)), initial).ToModel();
    }

    /// <summary>
    /// The probability of a shift, an outlier, a change of slope or the start of an episode at a step that this structure's model has
    /// filtered or smoothed.
    /// </summary>
    public double ProbabilityOf(EventKind kind, IStateEstimate step)
    {
        // The rare components come last, in the order of their noises.
        bool isObserved = kind == EventKind.Outlier;
        ImmutableVector shares = isObserved ? step.ObservationNoiseProbabilities : step.SystemNoiseProbabilities;
        Rare[] rares = [.. isObserved ? Observation.Rares : Parts.SelectMany(part => part.Noises).SelectMany(noise => noise.Rares)];
        return shares.TakeLast(rares.Length).Where((_, index) => rares[index].Kind == kind).Sum();
    }

    /// <summary>Its parameters, with "?" for those to be fitted.</summary>
    public override string ToString()
    {
        IEnumerable<string> numbers = Parameters().Select(each => $"{each.Name} {(each.Value is double value ? Text.Number(value) : "?")}");
        return $"Structure [{(IsLogarithmic ? "of the logarithm: " : "")}{string.Join(", ", Latitude is null ? numbers : numbers.Prepend("auto"))}]";
    }

    internal IEnumerable<(string Name, double? Value)> Parameters() =>
    [
        .. Parts.SelectMany(part => part.Noises.SelectMany(noise => noise.Parameters()).Concat(part.Coefficients)),
        .. Observation.Parameters(),
        .. HasDispersion ? new (string, double?)[] { (DispersionName, Dispersion) } : [],
        .. Scale?.Parameters() ?? [],
        .. Clock is null ? [] : new (string, double?)[] { (Clock.StepName, Clock.Step) },
    ];

    internal Structure Filled(Numbers numbers) => MapParts(part => part.Filled(numbers)) with
    {
        Observation = Observation.Filled(numbers),
        Scale = Scale?.Filled(numbers),
        Dispersion = numbers(DispersionName) ?? Dispersion,
    };

    internal Structure MapParts(Func<Part, Part> change) => this with { Parts = new ValueList<Part>([.. Parts.Select(change)]) };

    internal Structure Map(Func<Noise, Noise> change) => MapParts(part => part.Map(change)) with { Observation = change(Observation) };

    /// <summary>Where a part's coordinates begin on the first axis.</summary>
    internal int OffsetOf(Part part) => Parts.TakeWhile(other => other.Name != part.Name).Sum(other => other.Size);

    internal void RequireNoise()
    {
        if (IsCounted && Observation.Second is not null)
        {
            throw new GmrException("structure", "cannot learn the shape of the noise of counts, whose family gives it");
        }

        if (Parts.All(part => part.Noises.Count == 0))
        {
            throw new GmrException(
                "structure", "needs a level, a season or an autoregression beside its regressors; Level(0) is a constant");
        }
    }

    /// <summary>No two seasons share a wave, and between uneven times every season is made of waves.</summary>
    private static ValueList<Part> Reconciled(IEnumerable<Part> given, bool isTimed)
    {
        static Part Timed(Part part) => part switch
        {
            SeasonPart pattern => Timed(Harmonic(pattern.Period).Parts[0] with { Noises = pattern.Noises }),
            HarmonicPart waves => waves with { IsTimed = true },
            _ => part,
        };
        Part[] parts = [.. isTimed ? given.Select(Timed) : given];
        static Part Beside(Part part, Part other) => (part, other) switch
        {
            (HarmonicPart waves, HarmonicPart shorter) => waves.Beside(shorter.Period, shorter.Harmonics),
            (HarmonicPart waves, SeasonPart shorter) => waves.Beside(shorter.Period, shorter.Period),
            _ => part,
        };
        return new([.. parts.Select(part => parts.Aggregate(part, Beside))]);
    }

    private void RequireFit(Mixture initial)
    {
        if (initial.Dimension != StateDimension)
        {
            throw new GmrException("initial", $"has {initial.Dimension} coordinates, but the structure's state has {StateDimension}");
        }
    }
}
