namespace Locomode.Data.Files;

/// <summary>
/// The files that the running command reads and is to write. Every user's file is noted here as it is opened, so an
/// output cannot replace an input, however that input was found, nor another output.
/// With no command running, nothing is noted.
/// </summary>
internal sealed class FileLedger : IDisposable
{
    // It follows the command into its tasks and threads, and keeps commands in one process apart.
    private static readonly AsyncLocal<FileLedger?> Running = new();

    private readonly Func<string, string?> _labelFileOf;
    private readonly Lock _noting = new();
    private readonly HashSet<string> _seen = [];

    // From each real path to the path as the user knows it.
    private readonly Dictionary<string, string> _inputs = new(RealPath.Comparer);
    private readonly Dictionary<string, string> _outputs = new(RealPath.Comparer);
    private readonly Dictionary<string, string> _outputsByFolder = new(RealPath.Comparer);

    /// <summary>Starts a command's ledger, which lasts until it is disposed.</summary>
    /// <param name="labelFileOf">The file of labels beside a recording, which is an input even if not read.</param>
    public FileLedger(Func<string, string?> labelFileOf)
    {
        _labelFileOf = labelFileOf;
        Running.Value = this;
    }

    public static void NoteInput(string path) => Running.Value?.AddInput(path);

    /// <summary>A file in a folder turned out to be no recording. It may be the result of an earlier run.</summary>
    public static void NotePassedOver(string path) => Running.Value?.RemoveInput(path);

    /// <summary>For when the reading is done and the long work is to begin.</summary>
    /// <exception cref="IOException">An output has turned out to be an input.</exception>
    public static void CheckOutputs() => Running.Value?.RefuseInputs();

    /// <summary>Notes a file that is to be written, once for each.</summary>
    /// <exception cref="IOException">It is an input, or in the way of another output.</exception>
    public static void NoteOutput(string path) => Running.Value?.AddOutput(path);

    /// <exception cref="IOException">The file is an input.</exception>
    public static void CheckNotInput(string path) => Running.Value?.RefuseInput(path, RealPath.Of(path));

    /// <summary>What a command has written, it may go on to read.</summary>
    public static void NoteWritten(string path) => Running.Value?.RemoveOutput(path);

    public void Dispose() => Running.Value = null;

    private static IOException Lost(string output, string input) =>
        new(
            $"{output}: it is also an input"
                + (Path.GetFullPath(output) == Path.GetFullPath(input) ? "" : $", as {input}")
                + ", and would be lost. Write to another name."
        );

    private static IEnumerable<string> FoldersAbove(string real)
    {
        for (string? folder = Path.GetDirectoryName(real); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    private void AddInput(string path)
    {
        lock (_noting)
        {
            if (_seen.Contains(path) || !File.Exists(path))
            {
                return;
            }

            foreach (string file in new[] { path, _labelFileOf(path) }.OfType<string>())
            {
                _inputs.TryAdd(RealPath.Of(file), file);
            }

            _seen.Add(path);
        }
    }

    private void RemoveInput(string path)
    {
        string real = RealPath.Of(path);
        lock (_noting)
        {
            // Under another name it was given for another purpose.
            if (_inputs.GetValueOrDefault(real) == path)
            {
                _inputs.Remove(real);
                _seen.Remove(path);
            }
        }
    }

    private void RefuseInputs()
    {
        lock (_noting)
        {
            _outputs.ToList().ForEach(output => RefuseInput(output.Value, output.Key));
        }
    }

    private void AddOutput(string path)
    {
        string real = RealPath.Of(path);
        string[] folders = [.. FoldersAbove(real)];
        lock (_noting)
        {
            RefuseInput(path, real);
            if (_outputs.TryGetValue(real, out string? same))
            {
                string names = same == path ? path : $"{same} and {path}";
                throw new IOException($"{names}: two outputs would be written to one file. Give each its own.");
            }

            string? other = _outputsByFolder.GetValueOrDefault(real)
                ?? folders.Select(folder => _outputs.GetValueOrDefault(folder)).OfType<string>().FirstOrDefault();
            if (other is not null)
            {
                throw new IOException($"{path} and {other} cannot both be written, since one is inside the other.");
            }

            _outputs[real] = path;
            Array.ForEach(folders, folder => _outputsByFolder.TryAdd(folder, path));
        }
    }

    private void RefuseInput(string path, string real)
    {
        lock (_noting)
        {
            if (_inputs.TryGetValue(real, out string? input))
            {
                throw Lost(path, input);
            }
        }
    }

    private void RemoveOutput(string path)
    {
        lock (_noting)
        {
            _outputs.Remove(RealPath.Of(path));
        }
    }
}
