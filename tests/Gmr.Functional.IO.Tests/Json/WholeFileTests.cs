namespace Gmr.Functional.IO.Tests.Json;

public sealed class WholeFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gmr");

    private string Target => Path.Join(folder.FullName, "out.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Without_a_commit_the_old_file_stays_and_nothing_else_does()
    {
        File.WriteAllText(Target, "old");
        using (var file = WholeFile.Open(Target))
        {
            file.Stream.Write("half"u8);
        }

        Assert.Equal("old", File.ReadAllText(Target));
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void A_replaced_file_keeps_its_permissions_and_the_links_to_it()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        const UnixFileMode Shared = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.GroupWrite;
        var link = Path.Join(folder.FullName, "link.json");
        File.CreateSymbolicLink(link, "out.json");
        WholeFile.Write(link, "old"u8);
        File.SetUnixFileMode(Target, Shared);
        WholeFile.Write(link, "new"u8);

        Assert.Equal(("new", Shared, "out.json"), (File.ReadAllText(Target), File.GetUnixFileMode(Target), new FileInfo(link).LinkTarget));
    }

    [Fact]
    public void A_path_that_cannot_be_written_is_refused_in_words()
    {
        Assert.EndsWith("is a folder, not a file", Assert.Throws<GmrException>(() => WholeFile.Write(folder.FullName, [])).Cause);
        Assert.EndsWith("its folder does not exist", Assert.Throws<GmrException>(() => WholeFile.Write(Path.Join(Target, "x"), [])).Cause);
        Assert.EndsWith("is not a valid file name", Assert.Throws<GmrException>(() => WholeFile.Write("", [])).Cause);
    }
}
