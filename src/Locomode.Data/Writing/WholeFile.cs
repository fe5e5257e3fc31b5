using System.Collections.Concurrent;
using Locomode.Data.Labelling;

namespace Locomode.Data.Writing;

/// <summary>
/// Writes files so that each appears whole or not at all: beside its place first, then renamed into it.
/// </summary>
internal static class WholeFile
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    public static void Write(string path, Action<Stream> write)
    {
        CheckWritable(path);
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        // Renaming onto a link would replace the link and leave the file it points to as it was.
        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;
        string folder = Path.GetDirectoryName(target)!;
        string draft = Path.Combine(folder, $".{Guid.NewGuid():N}.partial");
        Directory.CreateDirectory(folder);
        Unfinished[draft] = true;
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
            Unfinished.TryRemove(draft, out _);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>Fails now, before any long work, if the result could not be saved or would replace an input.</summary>
    public static void CheckWritable(string path, params IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is a folder. Give the name of the file to write.");
        }

        for (var folder = new FileInfo(path).Directory; folder is { Exists: false }; folder = folder.Parent)
        {
            if (File.Exists(folder.FullName))
            {
                throw new InputException($"{path}: cannot be written, because {folder.FullName} is a file.");
            }
        }

        if (File.Exists(path) && inputs.SelectMany(WithLabels).Any(input => RealPath(input) == RealPath(path)))
        {
            throw new InputException($"{path}: it is also an input, and would be lost. Write to another name.");
        }
    }

    /// <summary>For a process that is being stopped: removes what it had begun to write.</summary>
    public static void AbandonAll()
    {
        foreach (string draft in Unfinished.Keys)
        {
            File.Delete(draft);
        }
    }

    private static string[] WithLabels(string input) => Sidecar.Of(input) is string labels ? [input, labels] : [input];

    private static bool IsDevice(string path) =>
        path is "/dev/null" or "/dev/stdout" or "/dev/stderr" || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    private static string RealPath(string path)
    {
        var file = new FileInfo(path);
        if (file.Directory is null)
        {
            return file.FullName;
        }

        var inRealFolder = new FileInfo(Path.Combine(RealPath(file.Directory.FullName), file.Name));
        return inRealFolder.LinkTarget is null
            ? inRealFolder.FullName
            : inRealFolder.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }
}
