using System.Formats.Tar;
using System.Text.RegularExpressions;

namespace Locomode.Data.Files;

/// <summary>Tells what a path leads to, whatever links and spellings are on the way.</summary>
internal static partial class RealPath
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The usual file systems of Windows and macOS ignore case.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    /// <summary>The full path with every link followed. It need not exist.</summary>
    public static string Of(string path)
    {
        string real = Path.GetFullPath(path);
        if (IsOpenStream(real))
        {
            return real;
        }

        var levels = new Stack<string>();
        int links = 0;
        Follow(real);
        while (levels.TryPop(out string? level))
        {
            string next = Path.GetFullPath(Path.Join(real, level));
            if ((levels.Count == 0 && IsOpenStream(next)) || new FileInfo(next).LinkTarget is not string target)
            {
                real = next;
            }
            else
            {
                Follow(++links <= MostLinks ? target : throw new IOException($"{path}: its links lead in a circle."));
            }
        }

        return real;

        void Follow(string target)
        {
            string root = Path.GetPathRoot(target) ?? "";
            real = root.Length > 0 ? root : real;
            string[] names = target[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            Array.Reverse(names);
            Array.ForEach(names, levels.Push);
        }
    }

    /// <summary>Whether a real path is a pipe, a device or an open descriptor, and so is no file to replace.</summary>
    public static bool IsStream(string real) =>
        IsOpenStream(real) || (new FileInfo(real) is { Exists: true, Length: 0 } && IsSpecialFile(real));

    private static bool IsOpenStream(string full) =>
        OperatingSystem.IsWindows() ? full.StartsWith(@"\\.\", StringComparison.Ordinal) : Descriptor().IsMatch(full);

    // The tar writer is the only public part of .NET that tells a Unix file's type. It opens no pipe or device.
    private static bool IsSpecialFile(string real)
    {
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, TarEntryFormat.Gnu, leaveOpen: true))
        {
            writer.WriteEntry(real, "file");
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()?.EntryType
            is TarEntryType.Fifo
                or TarEntryType.CharacterDevice
                or TarEntryType.BlockDevice;
    }

    [GeneratedRegex(@"^/(dev/(null|stdin|stdout|stderr|fd/\d+)|proc/[^/]+/fd/\d+)\z")]
    private static partial Regex Descriptor();
}
