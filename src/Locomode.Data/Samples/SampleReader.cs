using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats;
using Locomode.Data.Formats.Text;
using Locomode.Data.KnownSets;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>
/// Reads a table's rows as samples, one at a time and in constant memory, from a file or a live source.
/// </summary>
internal sealed class SampleReader : IDisposable
{
    // After this many rows a live source that still does not fit never will.
    private const int PatientRows = 4;

    private readonly bool _live;
    private readonly bool[] _holdsNotes;
    private readonly LineTally _missing = new();
    private readonly LineTally _backwards = new();
    private readonly LabelText _labels = new();
    private readonly List<string> _openingWarnings = [];
    private readonly int[] _columns;
    private readonly float[] _signs;
    private readonly float[] _values;
    private long _position = -1;

    private SampleReader(TableReader table, ReadOptions options, bool live)
    {
        _live = live;
        Table = table;
        if (table.Layout.Names.Length == 0)
        {
            throw new NotARecordingException($"{table.Name}: it is empty, or holds no table of numbers.");
        }

        Options = options = KnownSet.Apply(options, table.Layout, table.Name);
        Numbers = new NumberParser(options.DecimalMark ?? DecimalMark.Of(table));
        Roles = new ColumnRoles(table.Layout, table.Name, options, Numbers);
        if (
            Roles.Channels.Length == 0
            || (table.Layout.Rows.Length == 0 && Roles.Time is null && options.WantedChannels is null)
        )
        {
            throw new NotARecordingException($"{table.Name}: it has no columns of numbers that could be channels.");
        }

        Timing = Timing.Choose(table, Roles, options, Numbers);
        Channels =
        [
            .. Roles.Channels.Select(
                (column, channel) => options.WantedChannels?.ElementAtOrDefault(channel) ?? table.Layout.Names[column]
            ),
        ];
        OwnClocks = OwnClock.Find(table, Roles, Timing, options, Numbers);
        var mirror = options.Side == Mirror.Mirrored ? options.Mirror : null;
        var sources = Channels.Select(channel => mirror?.Source(channel) ?? (channel, 1)).ToList();
        _signs = [.. sources.Select(source => source.Sign)];
        _columns =
            mirror is null || !table.Layout.HasHeader
                ? Roles.Channels
                : [.. sources.Select(source => Roles.Find(source.Column, "the mirrored side"))];
        _values = new float[Channels.Length];
        _holdsNotes = new bool[Channels.Length];
    }

    public TableReader Table { get; }

    /// <summary>The options given, with what is known of this kind of file.</summary>
    public ReadOptions Options { get; }

    public NumberParser Numbers { get; }

    public ColumnRoles Roles { get; }

    public Timing Timing { get; }

    /// <summary>Channels that have a time column of their own. Their values are not at <see cref="TimeS"/>.</summary>
    public OwnClock[] OwnClocks { get; }

    public string[] Channels { get; }

    public long Rows { get; private set; }

    /// <summary>NaN only in a file with <see cref="OwnClocks"/>, once the first of its sensors has ended.</summary>
    public double TimeS { get; private set; } = double.NegativeInfinity;

    /// <summary>NaN where a value is missing.</summary>
    public ReadOnlySpan<float> Values => _values;

    public string? Label { get; private set; }

    public static SampleReader OpenFile(string path, ReadOptions options)
    {
        List<string> warnings = [];
        var reader = Open(
            new LineReader(TableFile.Open(path, warnings.Add), path, options.Encoding),
            path,
            options,
            null
        );
        reader._openingWarnings.AddRange(warnings);
        return reader;
    }

    /// <summary>Starts as soon as the first sample can be understood, and survives whatever comes after.</summary>
    public static SampleReader OpenLive(Stream stream, string name, ReadOptions options, Action? beforeWait = null)
    {
        var lines = new LineReader(stream, name, options.Encoding) { Forgiving = true, BeforeWait = beforeWait };
        return Open(lines, name, options, layout => Suffices(layout, name, options));
    }

    public bool Read()
    {
        while (Table.Read())
        {
            if (ReadTime())
            {
                ReadValues();
                ReadLabel();
                Rows++;
                return true;
            }

            Table.Skipped.Add(Table.LineNumber);
        }

        if (!_live && Table.Skipped.Count > Math.Max(3, Rows / 4))
        {
            throw new InputException(
                $"{Table.Name}, {Table.Skipped.Where}: too many lines are not rows of "
                    + $"{Table.Layout.Names.Length} cells. "
                    + "Check that the file holds one table, and that no label or number has the separator in it."
            );
        }

        return false;
    }

    public bool HoldsNotes(int channel) => _holdsNotes[channel];

    /// <summary>What was guessed, passed over or missing in the rows read so far.</summary>
    public IEnumerable<string> Warnings()
    {
        string?[] warnings =
        [
            .. _openingWarnings,
            .. Table.Layout.Warnings,
            .. Roles.Warnings,
            Timing.Warning,
            Table.FirstLegacyLine == 0
                ? null
                : $"line {Table.FirstLegacyLine} is not UTF-8 and was read as Windows-1252; --encoding names another",
            Table.Skipped.Count == 0 ? null : $"{Table.Skipped.Where}: torn, or not a row of the table; passed over",
            _missing.Count == 0 ? null : $"{_missing.Where}: values are missing",
            _backwards.Count == 0 ? null : $"{_backwards.Where}: the time goes backwards",
        ];
        return warnings.OfType<string>();
    }

    public void Dispose() => Table.Dispose();

    private static SampleReader Open(
        LineReader lines,
        string name,
        ReadOptions options,
        Func<TableLayout, bool>? suffices
    )
    {
        try
        {
            return new SampleReader(
                new TableReader(lines, name, suffices, column => Renaming.Apply(options.Renames, column)!),
                options,
                live: suffices is not null
            );
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    private static bool Suffices(TableLayout layout, string name, ReadOptions options)
    {
        try
        {
            var roles = new ColumnRoles(layout, name, options, new NumberParser(options.DecimalMark));

            // With no header, a first line that has lost its time looks like a whole one from a source without.
            bool timed = roles.Time is int time ? Timing.IsSettled(layout, time, options) : options.RateHz is not null;
            return (layout.Rows.Length > 0 && timed) || layout.Rows.Length >= PatientRows;
        }
        catch (InputException)
        {
            return layout.Rows.Length >= PatientRows;
        }
    }

    private bool ReadTime()
    {
        double timeS;
        if (Timing.Clock is not StampClock clock)
        {
            // Without stamps, an empty row is the only trace of a lost sample.
            _position += 1 + (Rows == 0 ? 0 : Table.EmptyRowsBefore);
            timeS = _position / Timing.RateHz.GetValueOrDefault();
        }
        else if (!clock.TryRead(Table.Row[clock.Column], out timeS))
        {
            var cell = Table.Row[clock.Column];
            bool isFooter = Table.Row.FilledCount < Table.Layout.LeastCells;
            if (!_live && !isFooter && !NumberParser.MeansMissing(cell))
            {
                throw Table.Error(clock.Column, $"'{cell}' is not a time. Mend the cell, or delete the row.");
            }

            TimeS = OwnClocks.Length > 0 ? double.NaN : TimeS;
            return OwnClocks.Length > 0;
        }

        if (timeS < TimeS && Roles.Sensor is null)
        {
            _backwards.Add(Table.LineNumber);
        }

        TimeS = timeS;
        return true;
    }

    private void ReadValues()
    {
        bool missing = false;
        for (int channel = 0; channel < _values.Length; channel++)
        {
            var cell = Table.Row[_columns[channel]];
            _values[channel] =
                _signs[channel] * (Numbers.TryParse(cell, out double value) ? (float)value : NotANumber(channel, cell));

            // Where sensors have their own rows or clocks, an empty cell is only another sensor's turn.
            bool mayBeEmpty = OwnClocks.Length > 0 || Roles.Sensor is not null;
            missing |=
                !float.IsFinite(_values[channel])
                && !(mayBeEmpty && cell.IsEmpty)
                && !Roles.IsUnproven(Roles.Channels[channel]);
        }

        if (missing)
        {
            _missing.Add(Table.LineNumber);
        }
    }

    private float NotANumber(int channel, ReadOnlySpan<char> cell)
    {
        int column = _columns[channel];
        if (ColumnProfile.IsSwitch(cell, out double closed))
        {
            return (float)closed;
        }

        if (_live || Table.Unterminated || NumberParser.MeansMissing(cell))
        {
            return float.NaN;
        }

        _holdsNotes[channel] = Roles.IsUnproven(column);
        string mend = NumberParser.IsNumber(cell.ToString())
            ? "Its decimal mark is not that of the other cells."
            : "Mend the cell, or empty it to mark the value as missing.";
        return _holdsNotes[channel] ? float.NaN : throw Table.Error(column, $"'{cell}' is not a number. {mend}");
    }

    private void ReadLabel()
    {
        if (Roles.Label is not int column)
        {
            return;
        }

        // A file that ends in "stair_u" has lost the end of the label before; it has not gained a new one.
        var cell = Table.Row[column];
        if (Table.Unterminated && cell.Length > 0 && !char.IsDigit(cell[0]) && Label.AsSpan().StartsWith(cell))
        {
            return;
        }

        Label = _labels.Read(cell);
        if (_labels.Count > Limits.Labels)
        {
            throw Table.Error(column, $"over {Limits.Labels} different labels. Name the label column with --label.");
        }
    }
}
