using CsCheck;

namespace Gmr.Functional.IO.Tests.Json;

/// <summary>Inputs that the JSON tests share.</summary>
internal static class Samples
{
    public const string Unit = """{"weights": [1], "means": [0], "covariances": [1]}""";

    public const string LevelShift = $$"""
        {"F": 1, "H": 1,
         "systemNoise": {"weights": [0.9, 0.1], "means": [0, 0], "covariances": [0.01, 4]},
         "observationNoise": {{Unit}},
         "initial": {{Unit}}}
        """;

    public static string Version1(string name) => Path.Join(AppContext.BaseDirectory, "Json", "Version1", name);

    public static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Checks a law on the same cases in every run.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> law)
    {
        PCG random = new(1, 2019);
        for (var index = 0; index < count; index++)
        {
            law(cases.Generate(random, null, out _));
        }
    }

    public static long[] Bits(Mixture mixture) =>
        [.. mixture.Components.SelectMany(c => c.Mean.Prepend(c.Weight).Concat(c.Covariance.ToArray().Cast<double>())).Select(BitConverter.DoubleToInt64Bits)];
}
