using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Times that are plain numbers.</summary>
internal sealed class NumberStyle(char mark) : TimeStyle
{
    public override bool IsDated => false;

    public override Instant? Parse(string label) => Numbers.Parse(label, mark) is double number ? new(number, default) : null;

    public override string Format(Instant time, string like)
    {
        int decimals = like.Contains(mark) ? Math.Min(like.Length - like.IndexOf(mark) - 1, 15) : 0;
        string text = time.Number.ToString("G12", CultureInfo.InvariantCulture);
        bool isUnwieldy = text.Contains('E') || (text.Length > 11 && decimals > 0);
        return (isUnwieldy ? time.Number.ToString($"F{decimals}", CultureInfo.InvariantCulture) : text).Replace('.', mark);
    }
}
