using System.Globalization;

namespace Gmr.Functional;

/// <summary>Numbers and lists for messages and <c>ToString</c>, the same in every locale.</summary>
internal static class Text
{
    private const int ItemsShown = 16;

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string List(int count, Func<int, string> item) =>
        "[" + string.Join(", ", Enumerable.Range(0, Math.Min(count, ItemsShown)).Select(item))
        + (count > ItemsShown ? $", … {count - ItemsShown} more]" : "]");
}
