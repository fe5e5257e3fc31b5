using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.Labelling;
using Locomode.Data.Mending;
using Locomode.Data.Recordings;

namespace Locomode.Data.DataSets;

/// <summary>Makes one table of a recording's sensor files, as if they were the groups of one file.</summary>
internal sealed class SensorFileJoin
{
    private readonly ReadPlan _plan;
    private readonly DataFile _file;
    private readonly List<(string Name, Recording Samples)> _sensors = [];
    private readonly List<(double TimeS, string Name)> _events = [];
    private readonly List<string> _labelFiles = [];

    private SensorFileJoin(DataFile file, ReadPlan plan)
    {
        (_file, _plan) = (file, plan);
        foreach (var sensor in file.Sensors.Where(sensor => sensor.Exists))
        {
            var (samples, events) = SensorFiles.HoldsLabels(sensor.Sensor)
                ? (null, [])
                : new SensorFileReader(sensor, plan).Read();
            if (samples is null)
            {
                _labelFiles.Add(sensor.Path);
                continue;
            }

            double shiftS = plan
                .Choices.Mends.Where(mend => ShiftsWholeSensors(mend) && mend.NamesSensor(sensor.Sensor))
                .Sum(mend => mend.ShiftS);
            _sensors.Add((sensor.Sensor, Shifted(samples, shiftS)));
            _events.AddRange(events.Select(one => (one.TimeS + shiftS, one.Name)));
        }
    }

    /// <summary>The table, and the plan for what is still to be done to it.</summary>
    public static (FileTables Tables, ReadPlan Plan) Open(DataFile file, ReadPlan plan)
    {
        var join = new SensorFileJoin(file, plan);
        if (join._sensors.Count == 0)
        {
            throw new NotARecordingException(file.Path, "none of its sensors has a column that could be a channel.");
        }

        plan = join.PlanOfJoined();
        var table = new TrialTable(file.Path, new Details([]), plan).Of(new Trial([], join.Blocks()));
        var own = join._sensors.SelectMany(
            sensor => sensor.Samples.Notes.Warnings.Where(warning => warning.Cause != WarningCause.MissingValues),
            (sensor, warning) => warning with { Problem = $"in the file of {sensor.Name}, {warning.Problem}" }
        );
        table.Layout = table.Layout with { Warnings = [.. own, .. table.Layout.Warnings] };
        return (new FileTables(new FileContents { Table = table, Events = join._events }), plan);
    }

    // On its own clock, so that a sensor may be any way off, and takes its labels along.
    private static Recording Shifted(Recording sensor, double byS)
    {
        var mended = sensor.Notes.Mended;
        return byS == 0
            ? sensor
            : sensor with
            {
                TimesS = Array.ConvertAll(sensor.TimesS, timeS => Math.Round(timeS + byS, 9)),
                Notes = sensor.Notes with
                {
                    Mended = mended with
                    {
                        Shifts = [.. mended.Shifts, .. sensor.Channels.Select(channel => (channel, byS))],
                    },
                },
            };
    }

    private bool ShiftsWholeSensors(Mend mend) =>
        mend is { ShiftS: not 0, Channels: [] } && mend.IsFor(_plan.Facts, _plan.Person);

    private ReadPlan PlanOfJoined()
    {
        var beside = _file.Sensors.Select(sensor => sensor.Path).Prepend($"{_file.SharedStem}.csv").Select(Sidecar.Of);
        var mended = MendsMade.Joined(
            _sensors.Select(sensor => (sensor.Samples.Notes.Mended, sensor.Samples.Channels, Prefix(sensor)))
        );
        bool takesLabelFile = _plan is { LabelColumn: null, Needs.IgnoreLabels: false };
        return _plan with
        {
            Choices = _plan.Choices with
            {
                TimeColumn = null,
                TimeUnitS = null,
                RateHz = null,
                ColumnNames = null,
                LabelFile = _plan.Choices.LabelFile
                    ?? (takesLabelFile ? _labelFiles.Concat(beside).OfType<string>().FirstOrDefault() : null),
                Mends = Array.ConvertAll(_plan.Choices.Mends, mend =>
                    ShiftsWholeSensors(mend) ? mend with { ShiftS = 0 } : mend
                ),
            },
            Facts = _plan.Facts with { Mended = mended },
        };
    }

    private string Prefix((string Name, Recording Samples) sensor) =>
        _sensors.Exists(other =>
            other.Name != sensor.Name && other.Samples.Channels.Intersect(sensor.Samples.Channels, Names.Comparer).Any()
        )
            ? $"{sensor.Name}_"
            : "";

    private Block[] Blocks()
    {
        // Where several sensors have a column of labels of one name, it is the first that has any labels in it.
        var labels = _sensors
            .SelectMany(
                sensor => sensor.Samples.LabelColumns,
                (sensor, column) => (Sensor: sensor.Name, Column: column)
            )
            .Where(one => one.Column.Name.Length > 0)
            .OrderByDescending(one => Array.Exists(one.Column.Labels, label => label is not null))
            .DistinctBy(one => one.Column.Name, Names.Comparer)
            .ToLookup(one => one.Sensor, one => new Column(one.Column.Name, null, row => one.Column.Labels[row]));
        var named = _sensors.Find(sensor => sensor.Samples.Subject.Length > 0);
        Column[] person = named.Samples is null ? [] : [new("subject", null, _ => named.Samples.Subject)];
        Block[] blocks =
        [
            .. _sensors.Select(sensor => BlockOf(sensor, [.. labels[sensor.Name], .. sensor == named ? person : []])),
        ];
        return blocks.All(block => block.Follows)
            ? Array.ConvertAll(blocks, block => block with { Follows = false })
            : blocks;
    }

    private Block BlockOf((string Name, Recording Samples) sensor, Column[] texts)
    {
        var (name, samples) = sensor;
        string prefix = Prefix(sensor);
        Column[] channels =
        [
            .. samples.Channels.Select(
                (channel, place) =>
                    new Column(prefix + channel, row => samples.Sample(row)[place])
                    {
                        Alias = prefix.Length == 0 ? $"{name}_{channel}" : null,
                    }
            ),
        ];
        string[] unwanted = [.. _plan.Choices.LeftOut, .. _plan.LeadingPhases?.Columns ?? []];
        var time = new Column("time", row => samples.TimesS[row]) { Unit = "s" };
        return new Block(
            [],
            samples.Rows,
            [
                .. channels.Select(column => new BlockColumn(column, column.Name)),
                .. texts.Select(column => new BlockColumn(column, column.Name) { IsLabelLike = true }),
            ]
        )
        {
            Sensor = name,
            Clock = new BlockClock(time, samples.Rows, _file.Path, new ReadChoices()),
            Follows = channels.All(column =>
                unwanted.Any(pattern =>
                    Names.Matches(column.Name, pattern) || Names.Matches(column.Alias ?? "", pattern)
                )
            ),
        };
    }
}
