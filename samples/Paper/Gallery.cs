using System.Diagnostics;

namespace Paper;

/// <summary>The output folder, and the progress shown while it fills.</summary>
internal sealed class Gallery(string folder)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public void Announce(string work) => Console.Error.WriteLine($"{clock.Elapsed.TotalSeconds,4:F0} s  {work}");

    /// <summary>Saves a figure as a file of its own, and hands it on for the page.</summary>
    public Figure Keep(string name, Figure figure)
    {
        Save($"{name}.svg", figure.Svg);
        return figure;
    }

    public string Save(string name, string text)
    {
        string path = Path.Combine(folder, name);
        File.WriteAllText(path, text);
        return path;
    }
}
