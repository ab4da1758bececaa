using System.Text;

namespace Gmr.Functional.IO.Tests.Json;

public class MutationTests
{
    private static readonly byte[][] Splinters =
    [
        [0], [0xFF], [0xC3], [],
        .. """[ ] { } , : " \ - . e 0 9 -1 1e308 1e-320 1e999 NaN null true [] [[]] {} "" "\ud800" [1,2] "perStep" "formatVersion":2,"""
            .Split(' ').Select(Encoding.UTF8.GetBytes),
    ];

    [Theory]
    [InlineData("mixture.json")]
    [InlineData("model.json")]
    [InlineData("checkpoint.json")]
    public void A_damaged_file_gives_a_value_or_one_clear_line(string name)
    {
        var sound = File.ReadAllBytes(Samples.Version1(name));
        var damaged = Samples.Damaged(sound, Splinters);
        var (values, refusals) = (0, 0);
        damaged.ForAll(bytes =>
        {
            try
            {
                var source = JsonSource.FromStream(new MemoryStream(bytes), name);
                var mixture = name switch
                {
                    "mixture.json" => MixtureFile.From(source),
                    "checkpoint.json" => CheckpointFile.From(source, ModelFileTests.Tracker, FilterOptions.Default).State.Mixture,
                    _ => ModelFile.FitFrom(source).Model.SystemNoise,
                };
                Assert.All(Samples.Bits(mixture), bits => Assert.True(double.IsFinite(BitConverter.Int64BitsToDouble(bits))));
                values++;
            }
            catch (GmrException refusal)
            {
                Assert.StartsWith(name, refusal.Place);
                Assert.Matches(@"\A\P{Cc}{8,250}\z", refusal.Cause);
                Assert.DoesNotMatch("Exception|LineNumber|reader", refusal.Cause);
                refusals++;
            }
        }, cases: 6000);

        Assert.True(values > 50 && refusals > 50, $"{values} values and {refusals} refusals do not try both paths");
    }
}
