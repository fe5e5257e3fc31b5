using Locomode.Data.Clocks;
using Locomode.Data.Files;
using Locomode.Data.Roles;
using Locomode.Data.Samples;
using Locomode.Data.Statistics;

namespace Locomode.Data.Recordings;

/// <summary>
/// Reads a whole table into memory: one recording, or one for each run of rows of one subject.
/// Their outputs are the <see cref="OutputCells"/> as read.
/// </summary>
internal sealed class TableRecordings
{
    private readonly SampleReader _reader;
    private readonly ValueBlocks<double> _timesS;
    private readonly ValueBlocks<float> _values;
    private readonly OutputCells _outputs;
    private readonly List<double>[] _ownTimesS;
    private readonly List<(string Subject, int Start)> _subjects = [];
    private readonly InterleavedSensors _sensorRows = new();

    private TableRecordings(SampleReader reader)
    {
        _reader = reader;
        int? rows = reader.Table.RowCount;
        RefuseOver((long)(rows ?? 0) * reader.Channels.Length);
        _timesS = new(rows);
        _values = new(rows * reader.Channels.Length);
        _outputs = new(reader);
        _ownTimesS = [.. reader.OwnClocks.Select(_ => new List<double>())];
    }

    public static List<Recording> Read(SampleReader reader, string subject)
    {
        var table = new TableRecordings(reader);
        while (reader.Read())
        {
            table.AddRow();
        }

        var whole = table.OnOneClock(table.AsRead(subject));
        whole = reader.Plan.Needs.Model is null ? table.WithoutEmptyChannels(whole) : whole;
        if (table._subjects.Count <= 1)
        {
            whole = whole with { Subject = table._subjects.FirstOrDefault().Subject ?? subject };
            bool interpolate = !reader.Plan.Needs.HoldsSlowSensors;
            return
            [
                table._sensorRows.Count > 0
                    ? table.WithRate(table._sensorRows.SideBySide(whole, table.Finished, interpolate))
                    : table.Finished(whole),
            ];
        }

        if (table._sensorRows.Count > 0 || table._ownTimesS.Length > 0)
        {
            throw new InputException(
                $"{whole.Name}: it has both several people and several clocks. Split it by person."
            );
        }

        int[] ends = [.. table._subjects.Skip(1).Select(run => run.Start), whole.Rows];
        return [.. table._subjects.Select((run, index) => table.Finished(Part(run.Subject, run.Start, ends[index])))];

        Recording Part(string person, int start, int end) =>
            whole.Slice(start, end) with
            {
                Subject = person,
                Notes =
                    start == 0 ? whole.Notes : whole.Notes with { Warnings = [], Mended = reader.MendsMade(person) },
            };
    }

    private void RefuseOver(long values)
    {
        if (values > Limits.Values)
        {
            throw new InputException($"{_reader.Table.Name}: it has over 268 million values. Split it into files.");
        }
    }

    private void AddRow()
    {
        RefuseOver(_values.Count + _reader.Channels.Length);
        var table = _reader.Table;

        // An empty cell continues the subject above, as under a merged cell.
        if (
            _reader.Roles.Subject is int column
            && table.Cell(column).Length > 0
            && (
                _subjects.Count == 0
                || !table.Cell(column).Equals(_subjects[^1].Subject, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            _subjects.Add((table.Cell(column).ToString(), _subjects.Count == 0 ? 0 : _timesS.Count));
        }

        if (_reader.Roles.Sensor is int sensor)
        {
            _sensorRows.Add(table.Cell(sensor).ToString(), _timesS.Count);
        }

        _outputs.AddRow();
        _timesS.Add(_reader.TimeS);
        _values.AddRange(_reader.Values);
        for (int own = 0; own < _ownTimesS.Length; own++)
        {
            var clock = _reader.OwnClocks[own].Clock;
            clock.TryRead(table, out double timeS);
            _ownTimesS[own].Add(timeS);
        }
    }

    private Recording AsRead(string subject) =>
        new()
        {
            Name = _reader.Table.Name,
            Subject = subject,
            Channels = _reader.Channels,
            Outputs = _outputs.Take(),
            TimesS = _timesS.Take(),
            Values = _values.Take(),
            RateHz = null,
            Notes = new ReadingNotes
            {
                Time = _reader.Timing.Reason + (_reader.Timing.Clock?.Wraps > 0 ? ", carried on where it wraps" : ""),
                LabelReason = _reader.Roles.Outputs[0].Reason,
                LeftOut = _reader.Roles.LeftOut,
                Warnings = [.. _reader.Warnings()],
                ChoicesFrom = _reader.Plan.Choices.From,
                CommonChannels = _reader.Plan.Choices.CommonChannels,
                Mended = _reader.MendsMade(_subjects.FirstOrDefault().Subject),
                Assumption = _reader.Timing.Assumption,
            },
        };

    private Recording OnOneClock(Recording recording)
    {
        if (_ownTimesS.Length == 0)
        {
            return recording;
        }

        double[][] clocks = [recording.TimesS, .. _ownTimesS.Select(times => times.ToArray())];
        double[] ClockOf(int value) =>
            clocks[1 + Array.FindIndex(_reader.OwnClocks, own => own.Values.Contains(value))];

        // A clock that times only outputs does not set the rate.
        int channels = recording.Channels.Length;
        double[][] running = [.. Enumerable.Range(0, channels).Select(ClockOf).Prepend(clocks[0]).Distinct()];
        double[] fastest = running.MaxBy(times => times.Count(double.IsFinite))!;
        int[] rows = [.. Enumerable.Range(0, fastest.Length).Where(row => double.IsFinite(fastest[row]))];
        double[] timesS = [.. rows.Select(row => fastest[row])];
        float[][] columns = recording.Columns();
        foreach (var sensor in Enumerable.Range(0, channels).GroupBy(ClockOf))
        {
            float[][] own = [.. sensor.Select(channel => columns[channel])];
            string[] names = [.. sensor.Select(channel => recording.Channels[channel])];
            own = sensor.Key.SequenceEqual(fastest)
                ? [.. own.Select(column => Array.ConvertAll(rows, row => column[row]))]
                : Resampling.Channels(
                    timesS,
                    sensor.Key,
                    names,
                    own,
                    interpolate: !_reader.Plan.Needs.HoldsSlowSensors
                );
            foreach (var (channel, column) in sensor.Zip(own))
            {
                columns[channel] = column;
            }
        }

        string warning = $"its sensors have {running.Length} time columns; all are put on the fastest";
        return recording with
        {
            TimesS = timesS,
            Values = Resampling.Interleave(columns),
            Outputs = [.. recording.Outputs.Select(Placed)],
            Notes = running.Length > 1 ? recording.Notes.Warn(warning, WarningCause.SeveralClocks) : recording.Notes,
        };

        OutputColumn Placed(OutputColumn column, int place) =>
            column is NumberColumn && ClockOf(channels + place - _reader.Labels.Length) is var own && own != fastest
                ? column.Held(own, timesS)
                : column.AtRows(rows);
    }

    private Recording WithoutEmptyChannels(Recording recording)
    {
        var leftOut = new Dictionary<string, LeftOutReason>(recording.Notes.LeftOut);
        foreach (var (channel, name) in recording.Channels.Index().Where(_ => recording.Rows > 0))
        {
            if (
                _reader.Roles.IsUnproven(_reader.Roles.Channels[channel])
                && (_reader.HoldsNotes(channel) || recording.Column(channel).All(float.IsNaN))
            )
            {
                leftOut[name] = _reader.HoldsNotes(channel) ? LeftOutReason.HoldsText : LeftOutReason.Empty;
            }
        }

        string[] kept = [.. recording.Channels.Where(name => !leftOut.ContainsKey(name))];
        return kept.Length > 0
            ? recording.WithChannels(kept) with
            {
                Notes = recording.Notes with { LeftOut = leftOut },
            }
            : throw new NotARecordingException(recording.Name, "none of its channels has a value.");
    }

    // Channels that were empty are gone by now, so the others' places in a row have changed.
    private Recording Finished(Recording recording)
    {
        int gone = _reader.Channels.Length - recording.Channels.Length;
        int PlaceOf(int value) =>
            value < _reader.Channels.Length ? Array.IndexOf(recording.Channels, _reader.Channels[value]) : value - gone;
        var shifts = _reader.ShiftsFor(recording.Subject).Select(shift => shift with { Value = PlaceOf(shift.Value) });
        return TimeShift.Apply(WithRate(recording), shifts.Where(shift => shift.Value >= 0));
    }

    private Recording WithRate(Recording recording) =>
        recording with
        {
            RateHz = _reader.Timing.RateHz ?? SampleRate.Of(TimesOfSamples(recording)),
        };

    // A packet that a driver repeats is no further sample.
    private double[] TimesOfSamples(Recording recording) =>
        !_reader.RepeatsPackets
            ? recording.TimesS
            :
            [
                .. recording.TimesS.Where(
                    (timeS, row) =>
                        row == 0
                        || timeS != recording.TimesS[row - 1]
                        || !recording.Sample(row).SequenceEqual(recording.Sample(row - 1))
                ),
            ];
}
