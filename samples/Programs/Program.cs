using Programs;

Dictionary<string, Action<TextWriter>> programs = new(StringComparer.OrdinalIgnoreCase)
{
    [nameof(Aircraft)] = Aircraft.Run,
    [nameof(Tracker)] = Tracker.Run,
    [nameof(LiveFilter)] = LiveFilter.Run,
    [nameof(CustomCriterion)] = CustomCriterion.Run,
    [nameof(SeasonalAdjustment)] = SeasonalAdjustment.Run,
    [nameof(OneQuery)] = OneQuery.Run,
    [nameof(ManySeries)] = ManySeries.Run,
};

if (args.Length > 1 || !args.All(programs.ContainsKey))
{
    Console.Error.WriteLine($"usage: Programs [{string.Join(" | ", programs.Keys)}]");
    return 2;
}

foreach (string name in args is [] ? [.. programs.Keys] : args)
{
    Console.WriteLine($"== {name}");
    programs[name](Console.Out);
}

return 0;
