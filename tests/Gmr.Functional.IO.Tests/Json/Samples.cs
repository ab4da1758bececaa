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

    public static long[] Bits(Mixture mixture) =>
        [.. mixture.Components.SelectMany(c => c.Mean.Prepend(c.Weight).Concat(c.Covariance.ToArray().Cast<double>())).Select(BitConverter.DoubleToInt64Bits)];

    /// <summary>The bytes with one or two splinters put in, each in place of up to three.</summary>
    public static Gen<byte[]> Damaged(byte[] sound, byte[][] splinters) =>
        Gen.Select(Gen.Int[0, sound.Length], Gen.Int[0, 3], Among(splinters)).Array[1, 2].Select(edits => edits.Aggregate(sound, Splice));

    private static byte[] Splice(byte[] bytes, (int At, int Removed, byte[] Added) edit) =>
        [.. bytes.Take(edit.At), .. edit.Added, .. bytes.Skip(edit.At + edit.Removed)];
}
