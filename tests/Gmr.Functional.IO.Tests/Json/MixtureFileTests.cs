using System.Globalization;
using System.Text;
using CsCheck;

namespace Gmr.Functional.IO.Tests.Json;

public class MixtureFileTests
{
    private static readonly Mixture Pair = Mixture.Univariate([0.7, 0.3], [0, 2.5], [1, 4]);

    [Fact]
    public void A_number_stands_for_a_vector_or_a_matrix_but_output_has_the_full_nesting()
    {
        Assert.Equal(Pair, MixtureFile.Parse("""{"weights": [0.7, 0.3], "means": [0, [2.5]], "covariances": [[[1]], 4]}"""));
        Assert.Equal(
            "{\n  \"formatVersion\": 1,\n  \"weights\": [0.7, 0.3],\n  \"means\": [[0], [2.5]],\n  \"covariances\": [[[1]], [[4]]]\n}\n",
            MixtureFile.Format(Pair));
    }

    [Fact]
    public void An_empty_intensity_keeps_its_dimension()
    {
        Assert.Equal(Mixture.Empty(4), MixtureFile.Parse(MixtureFile.Format(Mixture.Empty(4))));
        string wrong = """{"dimension": 2, "weights": [1], "means": [0], "covariances": [1]}""";
        Assert.EndsWith("dimension", Assert.Throws<GmrException>(() => MixtureFile.Parse(wrong)).Place);
    }

    [Fact]
    public void A_round_trip_changes_no_bit()
    {
        var any = Gen.OneOf(Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite), Samples.Among(-0.0, double.Epsilon, 0.1, 1e21));
        var mixtures = Gen.Select(Gen.Double[0.1, 1], any, any).Array[1, 6]
            .Select(parts => Mixture.Univariate(parts.Select(p => p.Item1), parts.Select(p => p.Item2), parts.Select(p => Math.Abs(p.Item3))));
        mixtures.ForAll(mixture =>
        {
            var read = MixtureFile.Parse(MixtureFile.Format(mixture));
            Assert.Equal(mixture, read);
            Assert.Equal(Samples.Bits(mixture), Samples.Bits(read));
        }, cases: 500);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        var (text, usual) = (MixtureFile.Format(Pair), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            Assert.Equal(text, MixtureFile.Format(MixtureFile.Parse(text)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Every_Unicode_encoding_reads_with_or_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var bytes = encoding.GetBytes(MixtureFile.Format(Pair));
        Assert.Equal(Pair, MixtureFile.From(JsonSource.FromStream(new MemoryStream(bytes), "m")));
        Assert.Equal(Pair, MixtureFile.From(JsonSource.FromStream(new MemoryStream([.. encoding.Preamble, .. bytes]), "m")));
    }

    [Theory]
    [InlineData("", "JSON: is empty")]
    [InlineData("year,flow", "line 1, column 1: is not a JSON object")]
    [InlineData("{\"weights\": [1],\n\"means\": [0 0]}", "line 2, column 13: broken JSON")]
    [InlineData("{\"weights\": [1],\r\n\"é\": [0,]}", "line 2, column 9: broken JSON")]
    [InlineData("{\"weights\": [1], \"means\": [0", "the file ends before its brackets close")]
    [InlineData(Samples.Unit + " {}", "column 52: broken JSON")]
    [InlineData("""{"weights": [NaN]}""", "column 14: NaN is not allowed")]
    [InlineData("""{"weights": [-Infinity]}""", "infinity is not allowed")]
    [InlineData("""{"weights": [1e999]}""", "weights: 1e999 is too large")]
    [InlineData("""{"weights": [null]}""", "weights: needs a number, but holds null")]
    [InlineData("""{"weights": ["0.5"]}""", "needs a number, but holds the text \"0.5\"")]
    [InlineData("""{"weights": []}""", "weights: the list is empty")]
    [InlineData("""{"weights": [1], "weights": [2]}""", "column 18: the key \"weights\" appears twice")]
    [InlineData("""{"weigths": [1]}""", "unknown key \"weigths\"; the nearest known key is \"weights\"")]
    [InlineData("""{"variances": [1]}""", "the nearest known key is \"covariances\"")]
    [InlineData("""{"version": 1}""", "the nearest known key is \"formatVersion\"")]
    [InlineData("""{"\ud800": 1}""", "half of a \\u surrogate pair")]
    [InlineData("""{"weights": [1], "means": [0]}""", "the key \"covariances\" is missing")]
    [InlineData("""{"covariances": [[[1, 2], 3]]}""", "covariances: needs a row in brackets")]
    [InlineData("""{"covariances": [[[1, 0], [1]]]}""", "row 2 has 1 entries, but row 1 has 2")]
    [InlineData("""{"weights": [1, -1], "means": [0, 0], "covariances": [1, 1]}""", "JSON, component 2: the weight is -1")]
    [InlineData("""{"skewness": [1], "formatVersion": 4}""", "has format version 4, but this release reads up to version 3")]
    [InlineData("""{"formatVersion": "1"}""", "formatVersion must be a whole number from 1")]
    [InlineData(Samples.LevelShift, "holds a model, but a mixture is needed here")]
    public void A_fault_is_named_with_its_place(string json, string message) =>
        Assert.Contains(message, Assert.Throws<GmrException>(() => MixtureFile.Parse(json)).Message);

    [Fact]
    public void Limits_hold_while_reading()
    {
        static string Refusal(string json) => Assert.Throws<GmrException>(() => MixtureFile.Parse(json)).Cause;

        Assert.Contains("deeper than the limit of 32", Refusal("{\"means\": " + new string('[', 100_000)));
        Assert.Equal("has more coordinates than the limit of 512", Refusal($"{{\"means\": [[{string.Join(',', new int[513])}]]}}"));
        Assert.Contains("over the limit of 1 GiB", Assert.Throws<GmrException>(() => JsonSource.FromStream(new Vast(), "m")).Cause);
    }

    [Fact]
    public void The_Try_forms_give_the_failure_as_a_value()
    {
        Assert.True(MixtureFile.TryParse(Samples.Unit).IsSucc);
        Assert.Equal("absent.json: there is no such file", MixtureFile.TryRead("absent.json").Match(_ => "", error => error.Message));
    }

    private sealed class Vast : MemoryStream
    {
        public override long Length => (1L << 30) + 1;
    }
}
