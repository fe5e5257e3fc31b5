namespace Locomode.Tests.Support;

/// <summary>
/// What some tests need beyond the SDK. Without it they skip, but under CI=true a missing program is a failure.
/// </summary>
internal static class Needs
{
    public static string Repository { get; } = FindRepository();

    public static string RealData(string set) => Folder(Path.Combine(DataRoot, set));

    public static string Export(string file) => Path.Combine(Folder(Path.Combine(DataRoot, "..", "exports")), file);

    public static string Program(string name)
    {
        string? path = Paths(name).FirstOrDefault();
        That(path is not null, $"{name} is not on the PATH");
        return path!;
    }

    /// <summary>
    /// A Python that has these modules. Debian's packages serve only its own, which may not be the first.
    /// </summary>
    public static string Python(params string[] modules)
    {
        string? python = Paths("python3")
            .FirstOrDefault(one => Tool.RunProgram(one, "-c", $"import {string.Join(',', modules)}").Code == 0);
        That(python is not null, $"no python3 on the PATH has {string.Join(" and ", modules)}");
        return python!;
    }

    public static void That(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(present, reason);
    }

    private static string DataRoot =>
        Path.Combine(Repository, Environment.GetEnvironmentVariable("LOCOMODE_DATA") ?? "../shared/data");

    private static IEnumerable<string> Paths(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .Where(File.Exists);

    private static string Folder(string path)
    {
        // CI can install a program, but not the recordings.
        Assert.SkipUnless(
            Directory.Exists(path),
            $"there are no real recordings at {path}; LOCOMODE_DATA says where they are"
        );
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
