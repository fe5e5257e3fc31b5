using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Text;
using Locomode.Data.KnownSets;
using Locomode.Data.Mending;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>
/// Reads a table's rows as samples, one at a time and in constant memory, from a file or a live source.
/// </summary>
internal sealed class SampleReader : IDisposable
{
    private readonly bool _live;
    private readonly ValueCells _cells;
    private readonly ClockFaults _clockFaults;
    private readonly RowTimes _times;

    private readonly int[] _negated;
    private readonly float[] _values;
    private readonly ColumnMending _mending;
    private readonly (string Channel, string Column)[] _renamed;
    private IDisposable? _source;

    /// <param name="table">The rows. Whoever opened them closes them.</param>
    /// <param name="plan">How to read them.</param>
    /// <param name="live">Whether to survive whatever comes, as a live source must.</param>
    public SampleReader(Table table, ReadPlan plan, bool live = false)
    {
        _live = live;

        Table = table;
        if (table.Layout.Names.Length == 0)
        {
            throw new NotARecordingException(table.Name, "it is empty, or holds no table of numbers.");
        }

        string[] asWritten = table.Layout.Names;
        table.Layout = ColumnNaming.Apply(table.Layout, table.Name, plan);
        _renamed = ColumnNaming.Renamed(asWritten, table.Layout.Names, plan);
        table.Layout = SplitClock.Joined(table.Layout, plan.Choices, table.Numbers);
        Plan = plan = plan with
        {
            Facts = plan.Facts with { KnownSet = KnownSet.Of(table.Layout, table.Name, plan.Choices) },
        };
        Roles = new ColumnRoles(table.Layout, table.Name, plan, table.Numbers);
        if (
            Roles.Channels.Length == 0
            || (table.Layout.Rows.Length == 0 && Roles.Time is null && plan.Needs.Channels is null)
        )
        {
            throw new NotARecordingException(table.Name, "it has no columns of numbers that could be channels.");
        }

        Timing = Timing.Choose(table, Roles, plan);
        _times = new RowTimes(table, Roles, Timing, live);
        _clockFaults = new ClockFaults(table, Roles, _times);
        Channels =
        [
            .. Roles.Channels.Select(
                (column, channel) => plan.Needs.Channels?.ElementAtOrDefault(channel) ?? table.Layout.Names[column]
            ),
        ];
        OwnClocks = OwnClock.Find(table, Roles, Timing, plan);
        NumberSource[] sources =
        [
            .. Channels.Zip(Roles.Channels, (name, column) => Roles.SourceOf(name, column, plan.Mirror)),
            .. Roles.Outputs.SelectMany(output => output.Numbers),
        ];
        int[] columns = Array.ConvertAll(sources, source => source.Column);
        _negated = [.. Enumerable.Range(0, sources.Length).Where(value => sources[value].IsNegated)];
        _values = new float[sources.Length];
        _cells = new ValueCells(
            table,
            Roles,
            columns,
            live,
            mayBeEmpty: OwnClocks.Length > 0 || Roles.Sensor is not null
        );
        Labels =
        [
            .. Roles
                .Outputs.Where(output => output.Choice.Kind == OutputKind.Label)
                .Select(output => new LabelCells(table, output)),
        ];
        _mending = new ColumnMending(table, Roles, plan, Channels, columns);
        if (live)
        {
            RefuseShifts();
        }
    }

    public Table Table { get; }

    /// <summary>The plan given, with what the columns show of the file.</summary>
    public ReadPlan Plan { get; }

    public ColumnRoles Roles { get; }

    public Timing Timing { get; }

    /// <summary>Channels that have a time column of their own. Their values are not at <see cref="TimeS"/>.</summary>
    public OwnClock[] OwnClocks { get; }

    public string[] Channels { get; }

    /// <summary>Whether a row so far has been the one before over again.</summary>
    public bool RepeatsPackets => _clockFaults.RepeatsPackets;

    public long Rows { get; private set; }

    /// <summary>NaN only in a file with <see cref="OwnClocks"/>, once the first of its sensors has ended.</summary>
    public double TimeS { get; private set; } = double.NegativeInfinity;

    /// <summary>NaN where a value is missing.</summary>
    public ReadOnlySpan<float> Values => _values.AsSpan(0, Channels.Length);

    /// <summary>The numbers that the outputs are read or made from, one output's after another.</summary>
    public ReadOnlySpan<float> Numbers => _values.AsSpan(Channels.Length);

    /// <summary>One for each output of labels.</summary>
    public LabelCells[] Labels { get; }

    /// <summary>Whether a mend may move its values in time, which only a reader of the whole table can do.</summary>
    public bool MayShift =>
        ShiftsFor(Plan.Person).Length > 0
        || (Roles.Subject is not null && Plan.Choices.Mends.Any(mend => mend is { ShiftS: not 0, People: not [] }));

    /// <summary>Starts as soon as the first sample can be understood, and survives whatever comes after.</summary>
    public static SampleReader OpenLive(Stream stream, string name, ReadPlan plan, Action? beforeWait = null)
    {
        var lines = new LineReader(stream, name, plan.Choices.Encoding) { IsLive = true, BeforeWait = beforeWait };
        return Owning(lines, () =>
            new SampleReader(
                new LineTable(lines, plan.Choices.DecimalMark, layout => LiveStart.Suffices(layout, name, plan)),
                plan,
                live: true
            )
        );
    }

    public bool Read()
    {
        while (Table.Read())
        {
            if (ReadTime())
            {
                ReadValues();
                _clockFaults.See(TimeS, Values);
                foreach (var labels in Labels)
                {
                    labels.Read();
                }

                Rows++;
                return true;
            }

            Table.Skipped.Add(Table.LineNumber);
        }

        Table.CheckWhole(Rows);
        return false;
    }

    /// <param name="value">A channel, or past those one of the <see cref="Numbers"/>.</param>
    public bool HoldsNotes(int value) => _cells.HoldsNotes(value);

    /// <summary>What the values of a person's rows have had, but for the model's own mends.</summary>
    public MendsMade MendsMade(string? person = null) =>
        Plan.Facts.Mended with
        {
            Values = _mending.MadeFor(person ?? Plan.Person),
            Renamed = _renamed,
            Shifts =
            [
                .. Plan.Facts.Mended.Shifts,
                .. ShiftsFor(person ?? Plan.Person)
                    .DistinctBy(shift => (shift.Column, shift.ByS))
                    .Select(shift => (shift.Column, shift.ByS)),
            ],
        };

    public (int Value, string Column, double ByS)[] ShiftsFor(string? person) => _mending.ShiftsFor(person);

    /// <summary>For whoever takes the samples as they come.</summary>
    public void RefuseShifts()
    {
        if (MayShift)
        {
            throw new InputException(
                $"{Table.Name}: channels cannot be shifted in time as they stream. Run 'locomode convert' first."
            );
        }
    }

    /// <summary>What was guessed, passed over or missing in the rows read so far.</summary>
    public IEnumerable<ReadWarning> Warnings()
    {
        ReadWarning?[] warnings =
        [
            .. Table.Warnings,
            .. Roles.Warnings.Concat(_mending.Warnings).Select(problem => new ReadWarning(problem)),
            Labels[0].Warning,
            Timing.Warning,
            _times.Warning,
            _cells.Warning,
            .. _clockFaults.Warnings,
        ];
        return warnings.OfType<ReadWarning>();
    }

    public void Dispose() => _source?.Dispose();

    /// <summary>A reader that closes its source when it is closed, or cannot be opened.</summary>
    public static SampleReader Owning(IDisposable source, Func<SampleReader> open)
    {
        try
        {
            var reader = open();
            reader._source = source;
            return reader;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private bool ReadTime()
    {
        if (!_times.TryRead(out double timeS))
        {
            var clock = Timing.Clock!;
            var cell = Table.Cell(clock.Column);
            if (!_live && !Table.IsShort && !NumberParser.MeansMissing(cell))
            {
                throw Table.Error(clock.Column, $"'{cell}' is not a time. Mend the cell, or delete the row.");
            }

            TimeS = OwnClocks.Length > 0 ? double.NaN : TimeS;
            return OwnClocks.Length > 0;
        }

        TimeS = timeS;
        return true;
    }

    private void ReadValues()
    {
        _cells.Read(_values);

        _mending.Apply(_values);
        foreach (int channel in _negated)
        {
            _values[channel] = -_values[channel];
        }
    }
}
