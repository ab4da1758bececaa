using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>A notice, or the cause of an error, with any hint of what would settle the matter.</summary>
/// <param name="Text">What was found.</param>
/// <param name="Hint">Its arguments may be a <see cref="Setting"/>, which is named only when it is known who reads it.</param>
internal sealed record Remark(string Text, FormattableString? Hint = null)
{
    public string InCode => Worded(setting => setting.InCode);

    public string InCommand => Worded(setting => setting.Flag);

    /// <summary>The message of any error as the command gives it.</summary>
    public static string ForCommand(GmrException failure) =>
        failure.Data[nameof(Remark)] is Remark cause ? $"{failure.Place}: {cause.InCommand}" : failure.Message;

    /// <summary>An error that speaks to a caller in code, and carries this remark for the command.</summary>
    public GmrException At(string place) => new(place, InCode) { Data = { [nameof(Remark)] = this } };

    private string Worded(Func<Setting, string> name) => Hint is null ? Text : $"{Text}; {Filled(Hint, name)}";

    private static string Filled(FormattableString hint, Func<Setting, string> name) =>
        string.Format(CultureInfo.InvariantCulture, hint.Format, Array.ConvertAll(hint.GetArguments(), part => part switch
        {
            Setting setting => name(setting),
            FormattableString inner => Filled(inner, name),
            _ => part,
        }));
}
