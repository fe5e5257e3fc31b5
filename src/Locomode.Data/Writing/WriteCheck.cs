using Locomode.Data.Files;

namespace Locomode.Data.Writing;

/// <summary>
/// Fails now, before any long work, if an output could not be written or would take the place of another file of the
/// command's. Nothing is left on the disk.
/// </summary>
internal static class WriteCheck
{
    /// <summary>Call it once for each file: a second call stands for a second output of the same name.</summary>
    public static void Reserve(string path) => Reserve(path, []);

    /// <summary>The same for a job that writes a file for each of many inputs.</summary>
    public static void Reserve(IReadOnlyList<(string Source, string Target)> plan, IEnumerable<DataFile> inputs)
    {
        if (plan.GroupBy(step => step.Target, Names.Comparer).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                $"{Names.List(clash.Select(step => step.Source))} would all be written to {clash.Key}. Rename one."
            );
        }

        inputs.ToList().ForEach(file => FileLedger.NoteInput(file.Path));
        HashSet<string> triedFolders = [];
        plan.ToList().ForEach(step => Reserve(step.Target, triedFolders));
    }

    /// <summary>For a folder that files will be written in, whose names are not known yet.</summary>
    public static void Folder(string path)
    {
        string real = RealPath.Of(NotEmpty(path));
        if (File.Exists(real))
        {
            throw new IOException($"{path}: it is a file. Give the name of a folder to write in.");
        }

        CheckLength(path, real);
        TryNewFile(path, NearestFolder(path, real));
    }

    /// <summary>For a path that may turn out to be either.</summary>
    public static void FileOrFolder(string path)
    {
        string real = RealPath.Of(NotEmpty(path));
        if (!File.Exists(real) && !RealPath.IsStream(real))
        {
            Folder(path);
        }
        else if (!RealPath.IsStream(real))
        {
            FileLedger.CheckNotInput(path);
            CheckReplaceable(path, real, []);
        }
    }

    /// <summary>Only that the path can name a file.</summary>
    public static void Name(string path)
    {
        if (Directory.Exists(NotEmpty(path)) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is a folder. Give the name of the file to write.");
        }
    }

    private static void Reserve(string path, HashSet<string> triedFolders)
    {
        Name(path);
        string real = RealPath.Of(path);

        // Opening a pipe to try it would end its reader's input.
        if (!RealPath.IsStream(real))
        {
            FileLedger.NoteOutput(path);
            CheckReplaceable(path, real, triedFolders);
        }
    }

    private static string NotEmpty(string path) =>
        path.Length > 0 ? path : throw new UsageException("The path to write to is empty.");

    private static void CheckReplaceable(string path, string real, HashSet<string> triedFolders)
    {
        CheckLength(path, real);

        // A rename would replace a file that its owner has made read-only.
        if (File.Exists(real))
        {
            WriteFailure.Reported(path, () =>
                File.OpenHandle(real, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose()
            );
        }

        string folder = NearestFolder(path, Path.GetDirectoryName(real)!);
        if (triedFolders.Add(folder))
        {
            TryNewFile(path, folder);
        }
    }

    private static void CheckLength(string path, string real)
    {
        const int longestName = 255;
        bool IsTooLong(string name) =>
            (OperatingSystem.IsLinux() ? System.Text.Encoding.UTF8.GetByteCount(name) : name.Length) > longestName;
        if (real.Split(Path.DirectorySeparatorChar).Any(IsTooLong))
        {
            throw WriteFailure.Because(path, "the name is too long");
        }
    }

    private static string NearestFolder(string path, string folder) =>
        Directory.Exists(folder) ? folder
        : File.Exists(folder) ? throw WriteFailure.Because(path, $"{folder} is a file")
        : NearestFolder(
            path,
            Path.GetDirectoryName(folder) ?? throw WriteFailure.Because(path, $"there is no {folder}")
        );

    // One byte is written, since a full disk may still make an empty file.
    private static void TryNewFile(string path, string folder) => WriteFailure.Reported(path, () =>
        {
            using var trial = File.Create(Path.Combine(folder, Draft.NewName()), 0, FileOptions.DeleteOnClose);
            trial.WriteByte(0);
        });
}
