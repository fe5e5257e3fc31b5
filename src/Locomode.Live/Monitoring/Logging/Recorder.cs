using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Writing;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>
/// Writes one recording as it happens. Unlike other files it grows in place, by whole rows a few times a second, so
/// that whatever stops the process leaves a readable recording. Only <see cref="Add"/> may overlap another call.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private readonly StringWriter _unsaved = new();
    private readonly Stack<(long Offset, string LabelBefore)> _taps = new();
    private readonly (string Key, string Text)[] _notes;
    private readonly MendsMade _mended;
    private FileStream _file;

    public Recorder(string path, string[] channels, string label, (string Key, string Text)[] notes, MendsMade mended)
    {
        Path = path;
        Label = label;
        _notes = notes;
        _mended = mended;
        _file = Create();
        _unsaved.Write($"{CsvText.Line(["time", .. channels, "label"])}\n");
    }

    public string Path { get; }

    public RecordingClock Clock { get; } = new();

    public string Label { get; private set; }

    public bool HasRows { get; private set; }

    public int Taps => _taps.Count;

    /// <summary>Whether the file was taken away while it was being written, and has been made again.</summary>
    public bool WasRemade { get; private set; }

    private string NotesPath => System.IO.Path.ChangeExtension(Path, ".notes.yaml");

    public void Add(double timeS, ReadOnlySpan<float> sample)
    {
        lock (_unsaved)
        {
            CsvText.WriteRow(_unsaved, Clock.Next(timeS), sample, Label);
            HasRows = true;
        }
    }

    /// <summary>Labels the rows from now on.</summary>
    public void Tap(string label)
    {
        lock (_unsaved)
        {
            if (label != Label)
            {
                _file.Write(TakeUnsaved());
                _taps.Push((_file.Position, Label));
                Label = label;
            }
        }
    }

    /// <summary>Gives the rows since the last tap the label that came before it.</summary>
    public void Undo()
    {
        lock (_unsaved)
        {
            var (offset, before) = _taps.Pop();
            _file.Write(TakeUnsaved());
            byte[] tail = new byte[_file.Position - offset];
            _file.Position = offset;
            _file.ReadExactly(tail);
            string rows = Encoding
                .UTF8.GetString(tail)
                .Replace(RowEnd(Label), RowEnd(before), StringComparison.Ordinal);
            byte[] relabelled = Encoding.UTF8.GetBytes(rows);

            // Any further room is taken first, so that a full disk leaves the rows as they were.
            _file.Write(Enumerable.Repeat((byte)'\n', Math.Max(0, relabelled.Length - tail.Length)).ToArray());
            _file.Position = offset;
            _file.Write(relabelled);
            _file.SetLength(_file.Position);
            Label = before;
        }
    }

    /// <summary>Puts the rows so far on the disk, without holding up those that arrive meanwhile.</summary>
    public void Save()
    {
        _file.Write(TakeUnsaved());
        if (!File.Exists(Path))
        {
            // An open file can still be read after it has been deleted.
            using var lost = _file;
            _file = Create();
            lost.Position = 0;
            lost.CopyTo(_file);
            WasRemade = true;
        }

        _file.Flush(flushToDisk: true);
    }

    /// <summary>A recording of no rows leaves nothing behind.</summary>
    public void Dispose()
    {
        _file.Dispose();
        _unsaved.Dispose();
        if (!HasRows && new FileInfo(Path).Directory is { Exists: true } folder)
        {
            Array.ForEach([Path, NotesPath, MendNote.PathFor(Path)], File.Delete);
            if (folder.GetFileSystemInfos() is [])
            {
                folder.Delete();
            }
        }
    }

    private static string RowEnd(string label) => $",{CsvText.Cell(label)}\n";

    private byte[] TakeUnsaved()
    {
        lock (_unsaved)
        {
            string rows = _unsaved.ToString();
            _unsaved.GetStringBuilder().Clear();
            return Encoding.UTF8.GetBytes(rows);
        }
    }

    // The notes have a file of their own, so that the recording can be passed on without them. A JSON string is YAML.
    private FileStream Create()
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        var readable = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        if (_notes.Length > 0)
        {
            var lines = _notes.Select(note => $"{note.Key}: \"{JsonEncodedText.Encode(note.Text, readable)}\"\n");
            WholeFile.WriteText(NotesPath, string.Concat(lines));
        }

        RecordingWriter.NoteMends(Path, _mended);
        return new FileStream(Path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }
}
