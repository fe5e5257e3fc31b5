using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Labelling;

/// <summary>
/// The file of labels that 'locomode label' keeps beside a recording. It is a plain table of intervals that also says
/// which column each stands for and which of the file's recordings it is in, so nothing about it is guessed.
/// </summary>
internal sealed class SpanFile
{
    public const string ModelLabelled = "model-labelled";

    private const string Header = "start_s,end_s,label,source,column,recording";
    private const string Given = "given";
    private const string LeftOut = "left-out";

    private readonly OrderedDictionary<(string Part, string Column), LabelSpan[]> _spans = [];
    private readonly SortedSet<string> _leftOut = new(StringComparer.Ordinal);

    public IEnumerable<string> Columns => _spans.Keys.Select(key => key.Column).Distinct();

    /// <summary>The recordings that it speaks of. In a file of one recording, that one's name is empty.</summary>
    public IEnumerable<string> Parts => _spans.Keys.Select(key => key.Part).Union(_leftOut);

    /// <summary>Where a recording's is, or would be. A file of labels from elsewhere is never replaced.</summary>
    public static string PathFor(string recordingPath) =>
        Find(recordingPath)
        ?? DataFile.WithoutExtension(recordingPath)
            + $"{(Sidecar.Of(recordingPath) is null ? Sidecar.UsualEnding : Sidecar.CorrectedEnding)}.csv";

    /// <summary>An empty one if the recording has none.</summary>
    public static SpanFile Beside(string recordingPath) => Find(recordingPath) is string path ? Load(path) : new();

    public static bool IsOne(string path)
    {
        using var file = new SourceFile(path);
        return file.StartText.TrimStart('\u00EF', '\u00BB', '\u00BF').StartsWith(Header, StringComparison.Ordinal);
    }

    public static SpanFile Load(string path)
    {
        if (!IsOne(path))
        {
            throw new InputException($"{path}: it should start with the line '{Header}'.");
        }

        using var file = new SourceFile(path);
        using var lines = new LineReader(file.Stream, path, encodingName: null);
        var loaded = new SpanFile();
        List<((string Part, string Column) Key, LabelSpan? Span)> rows = [];
        lines.Read();
        while (lines.Read())
        {
            string[] cells = [.. Cells.Of(lines.Line.ToString(), ',').Select(CsvText.Unguard)];
            if (cells is [_, _, _, LeftOut, _, var part])
            {
                loaded._leftOut.Add(part);
            }
            else if (!cells.All(string.IsNullOrWhiteSpace))
            {
                var span = SpanIn(cells, $"{path}, line {lines.LineNumber}");
                rows.Add(((cells[5], cells[4]), span));
            }
        }

        foreach (var same in rows.GroupBy(row => row.Key, row => row.Span))
        {
            LabelSpan[] spans = [.. same.OfType<LabelSpan>().OrderBy(span => span.Start)];
            loaded._spans[same.Key] = LabelSpan.FirstOverlap(spans) is { } overlap
                ? throw new InputException($"{path}: the span from {Text(overlap.Start)} s overlaps the next.")
                : spans;
        }

        return loaded;
    }

    /// <summary>Null if the labels there have not been made or corrected, and so are the recording's own.</summary>
    public LabelSpan[]? SpansOf(string part, string column) =>
        _spans.GetValueOrDefault((part, Columns.FirstOrDefault(one => Names.Comparer.Equals(one, column), column)));

    public bool IsLeftOut(string part) => _leftOut.Contains(part);

    public void SetSpans(string part, string column, LabelSpan[] spans) =>
        _spans[(part, Columns.FirstOrDefault(one => Names.Comparer.Equals(one, column), column))] = spans;

    public void SetLeftOut(string part, bool isLeftOut) => _ = isLeftOut ? _leftOut.Add(part) : _leftOut.Remove(part);

    public void Write(TextWriter writer)
    {
        writer.WriteLine(Header);
        foreach (string part in _leftOut)
        {
            writer.WriteLine(CsvText.Line(["", "", "", LeftOut, "", part]));
        }

        foreach (var ((part, column), spans) in _spans)
        {
            // A row with no label says that every span was removed.
            foreach (var span in spans.DefaultIfEmpty(new LabelSpan(0, 0, "", false)))
            {
                string source = span.ByModel ? ModelLabelled : Given;
                writer.WriteLine(CsvText.Line([Text(span.Start), Text(span.End), span.Label, source, column, part]));
            }
        }
    }

    private static string? Find(string recordingPath)
    {
        string stem = DataFile.WithoutExtension(recordingPath);
        string corrected = $"{stem}{Sidecar.CorrectedEnding}.csv";
        string usual = $"{stem}{Sidecar.UsualEnding}.csv";
        return File.Exists(corrected) ? corrected
            : File.Exists(usual) && IsOne(usual) ? usual
            : null;
    }

    private static LabelSpan? SpanIn(string[] cells, string place)
    {
        if (cells is not [var from, var to, var text, var source, [_, ..], _])
        {
            throw new InputException($"{place}: a row needs the six cells of the header, with the column filled in.");
        }

        if (LabelText.Plain(text) is not string label)
        {
            return null;
        }

        return (Names.AsNumber(from), Names.AsNumber(to)) is (double start, double end) && start < end
            ? new LabelSpan(start, end, label, source == ModelLabelled)
            : throw new InputException($"{place}: '{from}' and '{to}' are not a start and a later end, in seconds.");
    }

    private static string Text(double timeS) => timeS.ToString(CultureInfo.InvariantCulture);
}
