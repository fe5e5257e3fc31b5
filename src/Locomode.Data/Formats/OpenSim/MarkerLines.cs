namespace Locomode.Data.Formats.OpenSim;

/// <summary>Rewrites a .trc file, in which a marker's name spans its X, Y and Z.</summary>
internal sealed class MarkerLines(string path)
{
    private const StringSplitOptions Filled = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private string[]? _keys;
    private int _width;

    /// <summary>How many frames the header announces.</summary>
    public long? Frames { get; private set; }

    public static bool Start(string text) => text.IndexOf("PathFileType", StringComparison.Ordinal) is >= 0 and < 5;

    public string Plain(string line, bool isWhole)
    {
        char separator =
            line.Contains('\t') ? '\t'
            : line.Count(letter => letter == ',') > 2 && !line.Contains(' ') ? ','
            : ' ';
        if (_width == 0)
        {
            return Header(line.Split(separator, Filled));
        }

        string[] cells = line.Split(separator, separator == ' ' ? Filled : StringSplitOptions.TrimEntries);
        if (cells.FirstOrDefault(cell => cell.Length > 0) is null or ['X' or 'x', ..])
        {
            return "";
        }

        // Markers that are out of sight at the end of a row may be left off.
        int missing = isWhole && cells.Length >= 2 ? Math.Max(0, _width - cells.Length) : 0;
        return string.Join('\t', cells.Concat(Enumerable.Repeat("", missing)));
    }

    private string Header(string[] cells)
    {
        if (cells.Length > 0 && cells[0].StartsWith("Frame", StringComparison.OrdinalIgnoreCase))
        {
            _width = 2 + (3 * Math.Max(0, cells.Length - 2));
            return string.Join(
                '\t',
                ["frame", "time", .. cells.Skip(2).SelectMany(name => "xyz".Select(axis => $"{name}_{axis}"))]
            );
        }

        if (cells.Length > 0 && Names.AsNumber(cells[0]) is not null)
        {
            string[] keys = _keys ?? throw new InputException($"{path}: its line of marker names is missing.");
            Frames = (long?)Names.AsNumber(cells.ElementAtOrDefault(Names.IndexOf(keys, "NumFrames")) ?? "");
            _keys = null;
        }
        else if (cells.Length > 0)
        {
            _keys = cells;
        }

        return "";
    }
}
