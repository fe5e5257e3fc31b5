namespace Locomode.Tests.Support;

/// <summary>What some tests need beyond the SDK. Without it they skip, but under CI=true they fail.</summary>
internal static class Needs
{
    public static string Repository { get; } = FindRepository();

    public static string RealData(string set) => Folder(Path.Combine(DataRoot, set));

    public static string Export(string file) => Path.Combine(Folder(Path.Combine(DataRoot, "..", "exports")), file);

    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        That(path is not null, $"{name} is not on the PATH");
        return path!;
    }

    public static void That(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(present, reason);
    }

    private static string DataRoot =>
        Path.Combine(Repository, Environment.GetEnvironmentVariable("LOCOMODE_DATA") ?? "../shared/data");

    private static string Folder(string path)
    {
        That(Directory.Exists(path), $"there are no real recordings at {path}; LOCOMODE_DATA says where they are");
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Locomode.slnx")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
