using Locomode.Data.Clocks;

namespace Locomode.Data;

/// <summary>Reads a whole table into memory: one recording, or one for each run of rows of one subject.</summary>
internal sealed class TableRecordings
{
    private readonly SampleReader _reader;
    private readonly List<double> _timesS = [];
    private readonly List<float> _values = [];
    private readonly List<string?> _labels = [];
    private readonly List<double>[] _ownTimesS;
    private readonly List<(string Subject, int Start)> _subjects = [];

    private TableRecordings(SampleReader reader)
    {
        _reader = reader;
        _ownTimesS = [.. reader.OwnClocks.Select(_ => new List<double>())];
    }

    public static List<Recording> Read(SampleReader reader, string subject, ReadOptions options)
    {
        var table = new TableRecordings(reader);
        while (reader.Read())
        {
            table.AddRow();
        }

        var whole = table.OnOneClock(table.AsRead(subject));
        whole = options.Model is null ? table.WithoutEmptyChannels(whole) : whole;
        if (table._subjects.Count == 0)
        {
            return [table.WithRate(whole)];
        }

        int[] ends = [.. table._subjects.Skip(1).Select(run => run.Start), whole.Rows];
        return
        [
            .. table._subjects.Select((run, index) => table.WithRate(whole.Slice(run.Start, ends[index])) with
            {
                Subject = run.Subject,
                Notes = index == 0 ? whole.Notes : whole.Notes with { Warnings = [] },
            }),
        ];
    }

    private void AddRow()
    {
        if (_values.Count + _reader.Channels.Length > Limits.Values)
        {
            throw new InputException($"{_reader.Table.Name}: it has over 268 million values. Split it into files.");
        }

        var row = _reader.Table.Row;

        // An empty cell continues the subject above, as under a merged cell.
        if (_reader.Roles.Subject is int column && row[column].Length > 0
            && (_subjects.Count == 0 || !row[column].Equals(_subjects[^1].Subject, StringComparison.OrdinalIgnoreCase)))
        {
            _subjects.Add((row[column].ToString(), _subjects.Count == 0 ? 0 : _timesS.Count));
        }

        _timesS.Add(_reader.TimeS);
        _values.AddRange(_reader.Values);
        _labels.Add(_reader.Label);
        for (int own = 0; own < _ownTimesS.Length; own++)
        {
            var clock = _reader.OwnClocks[own].Clock;
            clock.TryRead(row[clock.Column], out double timeS);
            _ownTimesS[own].Add(timeS);
        }
    }

    private Recording AsRead(string subject) => new()
    {
        Name = _reader.Table.Name,
        Subject = subject,
        Channels = _reader.Channels,
        TimesS = [.. _timesS],
        Values = [.. _values],
        Labels = [.. _labels],
        RateHz = null,
        Notes = new ReadingNotes
        {
            Time = _reader.Timing.Reason + (_reader.Timing.Clock?.Wraps > 0 ? ", carried on where it wraps" : ""),
            LabelColumn = _reader.Roles.Label is int label ? _reader.Table.Layout.Names[label] : null,
            LabelReason = _reader.Roles.LabelReason,
            LeftOut = _reader.Roles.LeftOut,
            Warnings = [.. _reader.Warnings()],
        },
    };

    // The fastest clock gives the rows, and the other sensors hold their last value, which looks nothing ahead.
    private Recording OnOneClock(Recording recording)
    {
        if (_ownTimesS.Length == 0)
        {
            return recording;
        }

        var fastest = _ownTimesS.Prepend(_timesS).MaxBy(times => times.Count(double.IsFinite))!;
        int[] rows = [.. Enumerable.Range(0, fastest.Count).Where(row => double.IsFinite(fastest[row]))];
        double[] timesS = [.. rows.Select(row => fastest[row])];
        var columns = recording.Channels.Select((_, channel) =>
        {
            int own = Array.FindIndex(_reader.OwnClocks, clock => clock.Channels.Contains(channel));
            var ownTimesS = own < 0 ? _timesS : _ownTimesS[own];
            float[] column = recording.Column(channel);
            return ownTimesS.SequenceEqual(fastest)
                ? [.. rows.Select(row => column[row])]
                : Resampling.To(timesS, ownTimesS, column, interpolate: false);
        });
        return recording with
        {
            TimesS = timesS,
            Values = Resampling.Interleave([.. columns]),
            Labels = [.. rows.Select(row => _labels[row])],
            Notes = recording.Notes.Warn(
                $"its sensors have {_ownTimesS.Length + 1} time columns; each holds its last value on the fastest"),
        };
    }

    private Recording WithoutEmptyChannels(Recording recording)
    {
        var leftOut = new Dictionary<string, string>(recording.Notes.LeftOut);
        foreach (var (channel, name) in recording.Channels.Index().Where(_ => recording.Rows > 0))
        {
            if (_reader.Roles.IsUnproven(_reader.Roles.Channels[channel])
                && (_reader.HoldsNotes(channel) || recording.Column(channel).All(float.IsNaN)))
            {
                leftOut[name] = _reader.HoldsNotes(channel) ? "text" : "empty";
            }
        }

        string[] kept = [.. recording.Channels.Where(name => !leftOut.ContainsKey(name))];
        return kept.Length > 0
            ? recording.WithChannels(kept) with { Notes = recording.Notes with { LeftOut = leftOut } }
            : throw new NotARecordingException($"{recording.Name}: none of its channels has a value.");
    }

    private Recording WithRate(Recording recording) =>
        recording with { RateHz = _reader.Timing.RateHz ?? SampleRate.Of(recording.TimesS) };
}
