using System.Runtime.InteropServices;
using Locomode.Data.Clocks;
using Locomode.Data.Samples;
using Locomode.Data.Statistics;

namespace Locomode.Data.Recordings;

/// <summary>Reads a whole table into memory: one recording, or one for each run of rows of one subject.</summary>
internal sealed class TableRecordings
{
    private readonly SampleReader _reader;
    private readonly ValueBlocks<double> _timesS;
    private readonly ValueBlocks<float> _values;
    private readonly List<(string? Label, int Start)> _labels = [];
    private readonly List<double>[] _ownTimesS;
    private readonly List<(string Subject, int Start)> _subjects = [];
    private readonly Dictionary<string, List<int>> _sensorRows = [];

    private TableRecordings(SampleReader reader)
    {
        _reader = reader;
        int? rows = reader.Table.RowCount;
        RefuseOver((long)(rows ?? 0) * reader.Channels.Length);
        _timesS = new(rows);
        _values = new(rows * reader.Channels.Length);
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
        whole = reader.Options.Model is null ? table.WithoutEmptyChannels(whole) : whole;
        if (table._subjects.Count <= 1)
        {
            whole = table._sensorRows.Count > 0 ? table.SideBySide(whole) : whole;
            return [table.WithRate(whole) with { Subject = table._subjects.FirstOrDefault().Subject ?? subject }];
        }

        if (table._sensorRows.Count > 0 || table._ownTimesS.Length > 0)
        {
            throw new InputException(
                $"{whole.Name}: it has both several people and several clocks. Split it by person."
            );
        }

        int[] ends = [.. table._subjects.Skip(1).Select(run => run.Start), whole.Rows];
        return
        [
            .. table._subjects.Select(
                (run, index) =>
                    table.WithRate(whole.Slice(run.Start, ends[index])) with
                    {
                        Subject = run.Subject,
                        Notes = index == 0 ? whole.Notes : whole.Notes with { Warnings = [] },
                    }
            ),
        ];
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
            (CollectionsMarshal.GetValueRefOrAddDefault(_sensorRows, table.Cell(sensor).ToString(), out _) ??= []).Add(
                _timesS.Count
            );
        }

        if (_labels.Count == 0 || _labels[^1].Label != _reader.Label)
        {
            _labels.Add((_reader.Label, _timesS.Count));
        }

        _timesS.Add(_reader.TimeS);
        _values.AddRange(_reader.Values);
        for (int own = 0; own < _ownTimesS.Length; own++)
        {
            var clock = _reader.OwnClocks[own].Clock;
            clock.TryRead(table, out double timeS);
            _ownTimesS[own].Add(timeS);
        }
    }

    private string?[] Labels(int rows)
    {
        string?[] labels = new string?[rows];
        foreach (var (index, (label, start)) in _labels.Index().Where(run => run.Item.Label is not null))
        {
            labels.AsSpan(start..(index + 1 < _labels.Count ? _labels[index + 1].Start : rows)).Fill(label);
        }

        return labels;
    }

    private Recording AsRead(string subject) =>
        new()
        {
            Name = _reader.Table.Name,
            Subject = subject,
            Channels = _reader.Channels,
            Labels = Labels(_timesS.Count),
            TimesS = _timesS.Take(),
            Values = _values.Take(),
            RateHz = null,
            Notes = new ReadingNotes
            {
                Time = _reader.Timing.Reason + (_reader.Timing.Clock?.Wraps > 0 ? ", carried on where it wraps" : ""),
                LabelColumn = _reader.Roles.Label is int label ? _reader.Table.Layout.Names[label] : null,
                LabelReason = _reader.Roles.LabelReason,
                LeftOut = _reader.Roles.LeftOut,
                Warnings = [.. _reader.Warnings()],
                ChoicesFrom = _reader.Options.ChoicesFrom,
                CommonChannels = _reader.Options.CommonChannels,
                Assumption = _reader.Timing.RateHz == _reader.Options.AssumedRateHz ? _reader.Options.Assumption : null,
            },
        };

    private Recording OnOneClock(Recording recording)
    {
        if (_ownTimesS.Length == 0)
        {
            return recording;
        }

        double[][] clocks = [recording.TimesS, .. _ownTimesS.Select(times => times.ToArray())];
        double[] fastest = clocks.MaxBy(times => times.Count(double.IsFinite))!;
        int[] rows = [.. Enumerable.Range(0, fastest.Length).Where(row => double.IsFinite(fastest[row]))];
        double[] timesS = [.. rows.Select(row => fastest[row])];
        float[][] columns = recording.Columns();
        var sensors = Enumerable
            .Range(0, columns.Length)
            .GroupBy(channel => clocks[1 + Array.FindIndex(_reader.OwnClocks, own => own.Channels.Contains(channel))]);
        foreach (var sensor in sensors)
        {
            float[][] own = [.. sensor.Select(channel => columns[channel])];
            string[] names = [.. sensor.Select(channel => recording.Channels[channel])];
            own = sensor.Key.SequenceEqual(fastest)
                ? [.. own.Select(column => Array.ConvertAll(rows, row => column[row]))]
                : Resampling.Channels(timesS, sensor.Key, names, own, interpolate: !_reader.Options.HoldsSlowSensors);
            foreach (var (channel, column) in sensor.Zip(own))
            {
                columns[channel] = column;
            }
        }

        return recording with
        {
            TimesS = timesS,
            Values = Resampling.Interleave(columns),
            Labels = [.. rows.Select(row => recording.Labels[row])],
            Notes = recording.Notes.Warn(
                $"its sensors have {_ownTimesS.Length + 1} time columns; all are put on the fastest"
            ),
        };
    }

    // From a row for each sample of each sensor to a column for each channel of each sensor.
    private Recording SideBySide(Recording recording)
    {
        if (_sensorRows.Count * recording.Channels.Length > Limits.Columns)
        {
            throw new InputException(
                $"{recording.Name}: its {_sensorRows.Count} sensors have over {Limits.Columns} channels."
            );
        }

        var sensors = _sensorRows
            .OrderBy(sensor => sensor.Key, StringComparer.Ordinal)
            .Select(sensor =>
            {
                var own = WithRate(
                    recording with
                    {
                        TimesS = [.. sensor.Value.Select(row => recording.TimesS[row])],
                        Values = [.. sensor.Value.SelectMany(row => recording.Sample(row).ToArray())],
                        Labels = [.. sensor.Value.Select(row => recording.Labels[row])],
                    }
                );
                return (
                    sensor.Key,
                    own.WithChannels([.. own.Channels.Where((_, channel) => !own.Column(channel).All(float.IsNaN))])
                );
            });
        var merged = SharedClock.Merge([.. sensors], interpolate: !_reader.Options.HoldsSlowSensors);
        var notes = merged.Notes with { Warnings = [.. recording.Notes.Warnings, .. merged.Notes.Warnings] };
        return merged with
        {
            Notes = notes.Warn($"its rows are from {_sensorRows.Count} sensors, which are put side by side"),
        };
    }

    private Recording WithoutEmptyChannels(Recording recording)
    {
        var leftOut = new Dictionary<string, string>(recording.Notes.LeftOut);
        foreach (var (channel, name) in recording.Channels.Index().Where(_ => recording.Rows > 0))
        {
            if (
                _reader.Roles.IsUnproven(_reader.Roles.Channels[channel])
                && (_reader.HoldsNotes(channel) || recording.Column(channel).All(float.IsNaN))
            )
            {
                leftOut[name] = _reader.HoldsNotes(channel) ? "text" : "empty";
            }
        }

        string[] kept = [.. recording.Channels.Where(name => !leftOut.ContainsKey(name))];
        return kept.Length > 0
            ? recording.WithChannels(kept) with
            {
                Notes = recording.Notes with { LeftOut = leftOut },
            }
            : throw new NotARecordingException($"{recording.Name}: none of its channels has a value.");
    }

    private Recording WithRate(Recording recording) =>
        recording with
        {
            RateHz = _reader.Timing.RateHz ?? SampleRate.Of(recording.TimesS),
        };
}
