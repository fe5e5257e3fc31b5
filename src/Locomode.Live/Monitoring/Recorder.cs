using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Writing;

namespace Locomode.Live.Monitoring;

/// <summary>
/// Writes one recording as it happens, to FOLDER/PERSON/DATE-TIME.csv. Unlike other files it grows in place, by whole
/// rows a few times a second, so that whatever stops the process leaves a readable recording.
/// </summary>
internal sealed partial class Recorder : IDisposable
{
    private readonly FileStream _file;
    private readonly StringWriter _unsaved = new();
    private double _firstS = double.NaN;

    public Recorder(
        string folder,
        string person,
        string[] channels,
        IEnumerable<(string Key, string Text)> notes,
        MendsMade mended
    )
    {
        var own = new DirectoryInfo(System.IO.Path.Combine(folder, PersonName().IsMatch(person) ? person : ""));
        if (!PersonName().IsMatch(person) || own.LinkTarget is not null)
        {
            throw new InputException("A person's name is letters and digits, with spaces, - or _ between them.");
        }

        own.Create();
        string stem = DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        Path = Enumerable
            .Range(1, 1000)
            .Select(number =>
                System.IO.Path.Combine(own.FullName, number == 1 ? $"{stem}.csv" : $"{stem}-{number}.csv")
            )
            .First(path => !File.Exists(path));
        Person = person;
        WriteNotes(System.IO.Path.ChangeExtension(Path, ".notes.yaml"), notes);
        RecordingWriter.NoteMends(Path, mended);
        _file = new FileStream(Path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _unsaved.Write($"{CsvText.Line(["time", .. channels, "label"])}\n");
    }

    public string Path { get; }

    public string Person { get; }

    public double Seconds { get; private set; }

    public void Add(double timeS, ReadOnlySpan<float> sample, string label)
    {
        lock (_unsaved)
        {
            _firstS = double.IsNaN(_firstS) ? timeS : _firstS;
            Seconds = Math.Round(timeS - _firstS, 6);
            CsvText.WriteRow(_unsaved, Seconds, sample, label);
        }
    }

    /// <summary>Puts the rows so far on the disk, without holding up those that arrive meanwhile.</summary>
    public void Save()
    {
        string rows;
        lock (_unsaved)
        {
            rows = _unsaved.ToString();
            _unsaved.GetStringBuilder().Clear();
        }

        _file.Write(Encoding.UTF8.GetBytes(rows));
        _file.Flush(flushToDisk: true);
    }

    public void Dispose()
    {
        _file.Dispose();
        _unsaved.Dispose();
    }

    // In a file of their own, so that the recording can be passed on without them. A JSON string is valid YAML.
    private static void WriteNotes(string path, IEnumerable<(string Key, string Text)> notes)
    {
        var readable = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        string[] lines =
        [
            .. notes
                .Where(note => !string.IsNullOrWhiteSpace(note.Text))
                .Select(note => $"{note.Key}: \"{JsonEncodedText.Encode(note.Text.Trim(), readable)}\"\n"),
        ];
        if (lines.Length > 0)
        {
            WholeFile.WriteText(path, string.Concat(lines));
        }
    }

    [GeneratedRegex(@"^[\p{L}\p{N}]([\p{L}\p{M}\p{N} _-]{0,58}[\p{L}\p{M}\p{N}])?\z")]
    private static partial Regex PersonName();
}
