using System.Text;

namespace Gmr.Functional.IO.Tests.Tables;

public class NameFormTests
{
    /// <summary>These tests run with ICU. Later versions of Unicode than the table's add only to the other planes, and marks.</summary>
    [Fact]
    public void Every_character_decomposes_as_ICU_has_it()
    {
        var codes = Enumerable.Range(1, 0xFFFD).Concat(Enumerable.Range(0x2F800, 0x21E)).Concat(Enumerable.Range(0x1D15E, 100));
        var texts = codes.Where(Rune.IsValid).Select(char.ConvertFromUtf32);
        Assert.DoesNotContain(texts, text => NameForms.Decomposed(text) != text.Normalize(NormalizationForm.FormD));
    }

    [Fact]
    public void Marks_are_put_in_the_order_of_ICU()
    {
        const string Symbols = "aệǖがᾷ\u0301\u0323\u0327\u0344\u05B0\u05BC\u064E\u0651\u0F73";
        var random = new Random(1);
        var texts = Enumerable.Range(0, 2000).Select(_ => random.GetString(Symbols, 6));
        Assert.DoesNotContain(texts, text => NameForms.Decomposed(text) != text.Normalize(NormalizationForm.FormD));
    }

    [Fact]
    public void A_column_is_found_in_either_form() =>
        Assert.Equal([2.0], SeriesFile.Parse("a,Cafe\u0301\n1,2\n", new() { Columns = ["CAF\u00C9"] }).Values);
}
