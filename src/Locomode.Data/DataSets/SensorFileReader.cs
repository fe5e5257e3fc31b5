using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.Mending;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>
/// Reads one sensor's file on its own clock: its channels, its labels, and any other column that is asked for. Names,
/// mends and outputs are left for the joined recording.
/// </summary>
internal sealed class SensorFileReader(SensorFile file, ReadPlan joined)
{
    /// <summary>Null if it has no column that could be a channel.</summary>
    public (Recording? Samples, IReadOnlyList<(double TimeS, string Name)> Events) Read()
    {
        var plan = OwnPlan();
        using var tables = new FileTables(file.Path, plan);
        if (tables.Trials.Length > 1)
        {
            throw new InputException(
                $"{file.Path}: it holds the trials {Names.List(tables.Trials, 4)}. A sensor's file holds one."
            );
        }

        var table = tables.Table(0);
        plan = WithColumns(plan, table);
        if (plan.Choices.Channels is [])
        {
            return (null, []);
        }

        using var reader = new SampleReader(table, plan);
        var recording = TableRecordings.Read(reader, "") is [var only]
            ? only
            : throw new InputException($"{file.Path}: it holds several people, and a sensor's file can hold only one.");

        // Stamps that are a little out of order do no harm, but a clock that starts again would.
        bool restarts = recording.TimesS.Zip(recording.TimesS.Skip(1)).Any(step => step.Second < step.First - 1);
        return recording.Rows > 1 && !restarts
            ? (recording, tables.Events)
            : throw new NotARecordingException(
                file.Path,
                $"{(restarts ? "its time starts again" : "it has too few rows")}, so it cannot be joined to the others."
            );
    }

    // The sensors' rates differ, so a rate is only for those that have no times.
    private ReadPlan OwnPlan() =>
        new()
        {
            Choices = new()
            {
                TimeUnitS = joined.Choices.TimeUnitS,
                RateHz = joined.Choices.RateHz,
                Variables = joined.Choices.Variables,
                Groups = joined.Choices.Groups,
                Encoding = joined.Choices.Encoding,
                DecimalMark = joined.Choices.DecimalMark,
                KnownSets = false,
            },
            Needs = new()
            {
                RateYieldsToClock = true,
                IgnoreLabels = joined.Needs.IgnoreLabels,
                HoldsSlowSensors = joined.Needs.HoldsSlowSensors,
            },
            Facts = new() { File = DataFile.Of(file.Path), Mended = MendNote.Read(file.Path) },
        };

    // A choice of names or of a time column holds for the sensors that it fits.
    private ReadPlan WithColumns(ReadPlan plan, Table table)
    {
        var (names, time) = (joined.Choices.ColumnNames, joined.Choices.TimeColumn);
        var choices = plan.Choices with { ColumnNames = names?.Length == table.Layout.Names.Length ? names : null };
        var layout = ColumnNaming.Apply(table.Layout, file.Path, plan with { Choices = choices });
        choices = choices with
        {
            TimeColumn = time == "none" || Names.IndexOf(layout.Names, time ?? "") >= 0 ? time : null,
        };
        table.Layout = SplitClock.Joined(layout, choices, table.Numbers);
        var roles = new ColumnRoles(
            table.Layout,
            file.Path,
            new ReadPlan
            {
                Choices = choices,
                Needs = new() { IgnoreLabels = true },
            },
            table.Numbers
        );
        string[] labels = [.. layout.Names.Where(name => IsAmong(name, AskedLabels()))];
        var channels = layout.Names.Where(
            (name, column) =>
                (roles.Channels.Contains(column) || (column != roles.Time && IsAmong(name, AskedNumbers())))
                && !labels.Contains(name)
        );
        return plan with
        {
            Choices = choices with { Channels = [.. channels], Outputs = OutputChoice.Of(["", .. labels]) },
        };
    }

    private IEnumerable<string?> AskedLabels() =>
        [
            .. joined.Outputs.Where(output => output.Kind == OutputKind.Label).Select(output => output.Name),
            joined.Needs.TrainedLabelColumn,
            joined.Mirror?.LabelColumn,
        ];

    // A pattern of channels takes only those that would be channels anyway.
    private IEnumerable<string?> AskedNumbers() =>
        [
            .. joined.Choices.Channels?.Where(name => !name.Contains('*', StringComparison.Ordinal)) ?? [],
            .. joined.Needs.Channels ?? [],
            .. joined.Choices.Phases?.Columns ?? [],
            .. joined.Outputs.Where(output => output.Kind != OutputKind.Label).Select(output => output.Name),
        ];

    private bool IsAmong(string column, IEnumerable<string?> patterns) =>
        new[] { column, $"{file.Sensor}_{column}" }
            .Select(name => Renaming.Apply(joined.Choices.Renames, name)!)
            .Any(name => patterns.OfType<string>().Any(pattern => Names.Matches(name, pattern)));
}
