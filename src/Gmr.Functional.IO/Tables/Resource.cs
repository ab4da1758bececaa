namespace Gmr.Functional.IO;

internal static class Resource
{
    /// <summary>The words of each line of a text that ships with the library, after the first, which describes it.</summary>
    public static string[][] Lines(string name)
    {
        using StreamReader text = new(typeof(Resource).Assembly.GetManifestResourceStream(name)!);
        return Array.ConvertAll(text.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)[1..], line => line.Split(' '));
    }
}
