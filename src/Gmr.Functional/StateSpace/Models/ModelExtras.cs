namespace Gmr.Functional;

/// <summary>The parts that a model may have beyond those of the plain linear one.</summary>
internal sealed record ModelExtras
{
    public static ModelExtras None { get; } = new();

    public StateFunction? Motion { get; init; }

    public StateFunction? Sensor { get; init; }

    public ImmutableMatrix? Rates { get; init; }

    public Stepwise? ObservationNoiseGain { get; init; }

    public ValueList<double>? Times { get; init; }

    /// <summary>The index of the step that the first of <see cref="Times"/> belongs to.</summary>
    public long FirstTimed { get; init; }

    public DateUnit DateUnit { get; init; }

    public Regimes? Regimes { get; init; }

    public Family? Family { get; init; }

    /// <exception cref="GmrException">A part does not fit a state and an observation of these sizes.</exception>
    public void RequireFit(int states, int observed)
    {
        RequireFunction("motion", Motion, states, states, "initial");
        RequireFunction("sensor", Sensor, states, observed, "observationNoise");
        ModelFaults.RequireSquare("A", Rates, states, "initial");
        ModelFaults.RequireSquare("D", ObservationNoiseGain, observed, "observationNoise");
        if (Family is not null && observed != 1)
        {
            throw new GmrException("family", $"is the law of one count, but the model observes {Text.Count(observed, "value")}");
        }

        if (Family is not null && Sensor is not null)
        {
            throw new GmrException("family", "needs the signal Hx + d, so it cannot go with a sensor that is a function");
        }

        if (!Enum.IsDefined(DateUnit))
        {
            throw new GmrException("dateUnit", "must be a day, an hour, a minute or a second");
        }

        if (Times is not null && Rates is null)
        {
            throw new GmrException("times", ModelSteps.EqualSteps);
        }

        if (Times is not null && (Times.Count == 0 || FirstTimed < 0))
        {
            throw new GmrException("times", "there must be one or more, from a step whose index is zero or more");
        }
    }

    private static void RequireFunction(string name, StateFunction? function, int states, int outputs, string source)
    {
        if (function?.Misfit(states) is string cause)
        {
            throw new GmrException(name, cause);
        }

        if (function is not null && function.OutputsFor(states) != outputs)
        {
            string has = Text.Count(function.OutputsFor(states), "output");
            throw new GmrException(name, $"has {has}, but needs {outputs}: one for each coordinate of {source}");
        }
    }
}
