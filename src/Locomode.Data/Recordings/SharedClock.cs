using Locomode.Data.Clocks;
using Locomode.Data.Files;
using Locomode.Data.Mending;

namespace Locomode.Data.Recordings;

/// <summary>Puts sensors with different rates on one clock. Nothing is drawn across a gap.</summary>
internal static class SharedClock
{
    /// <summary>
    /// One recording from several of the same time, on the fastest one's rows, while all were running.
    /// </summary>
    /// <param name="sensors">Each with its name, which goes before channel names that would otherwise clash.</param>
    /// <param name="interpolate">Whether to join samples by lines, which looks one sample ahead, or hold each.</param>
    public static Recording Merge(IReadOnlyList<(string Name, Recording Recording)> sensors, bool interpolate)
    {
        Recording[] parts = [.. sensors.Select(sensor => sensor.Recording)];
        foreach (
            var part in parts.Where(part =>
                part.Rows == 0 || part.TimesS.Zip(part.TimesS.Skip(1)).Any(t => t.Second < t.First - 1)
            )
        )
        {
            throw new InputException(
                $"{part.Name}: it has no rows, or its time goes backwards, so it cannot be aligned."
            );
        }

        double startS = parts.Max(part => part.TimesS[0]);
        double endS = parts.Min(part => part.TimesS[^1]);
        var fastest = parts.MaxBy(part => part.RateHz ?? 0)!;
        double[] timesS = [.. fastest.TimesS.Where(timeS => timeS >= startS && timeS <= endS)];
        if (timesS.Length == 0)
        {
            throw new InputException(
                $"{Names.List(parts.Select(part => part.Name).Distinct())}: these share no stretch of time, "
                    + "so they are not one "
                    + "recording on one clock. To convert them one by one, give a folder as --out."
            );
        }

        bool clash = parts
            .SelectMany(part => part.Channels)
            .CountBy(name => name, Names.Comparer)
            .Any(name => name.Value > 1);
        var labelled = parts.FirstOrDefault(part => part.LabelName is not null) ?? fastest;
        var mended = MendsMade.Joined(
            sensors.Select(sensor =>
                (sensor.Recording.Notes.Mended, sensor.Recording.Channels, clash ? $"{sensor.Name}_" : "")
            )
        );
        var notes = labelled.Notes with
        {
            Warnings = [],
            Mended = mended with { LabelShiftsS = labelled.Notes.Mended.LabelShiftsS },
        };
        if (timesS.Length < fastest.Rows || parts.Any(part => part.DurationS > endS - startS + (2 * part.PeriodS)))
        {
            notes = notes.Warn(
                FormattableString.Invariant($"only the {endS - startS:F3} s in which every sensor ran are kept"),
                WarningCause.SharedTime
            );
        }

        return fastest with
        {
            Channels =
            [
                .. sensors.SelectMany(sensor =>
                    sensor.Recording.Channels.Select(name => clash ? $"{sensor.Name}_{name}" : name)
                ),
            ],
            TimesS = timesS,
            Values = Resampling.Interleave([.. parts.SelectMany(part => Columns(part, timesS, interpolate))]),
            Outputs = [.. labelled.Outputs.Select(column => Held(column, labelled, parts, timesS))],
            Notes = notes,
        };
    }

    /// <summary>Fills in the channels that a slower sensor leaves empty on some of the rows.</summary>
    public static Recording FillSlowChannels(Recording recording, bool interpolate)
    {
        float[][] columns = recording.Columns();
        int[] slow = [.. Enumerable.Range(0, columns.Length).Where(channel => IsSlow(columns[channel]))];
        float[][] filled = [.. slow.Select(channel => columns[channel])];
        var orientations = interpolate ? new Orientations([.. slow.Select(c => recording.Channels[c])], filled) : null;
        filled = [.. filled.Select(column => Resampling.To(recording.TimesS, recording.TimesS, column, interpolate))];
        orientations?.Restore(filled);
        foreach (var (channel, column) in slow.Zip(filled))
        {
            columns[channel] = column;
        }

        return slow.Length == 0
            ? recording
            : recording with
            {
                Values = Resampling.Interleave(columns),
                Notes = recording.Notes.Warn(
                    $"filled in between their samples: {Names.List(slow.Select(c => recording.Channels[c]))}"
                ),
            };
    }

    /// <summary>Whether values come and go all the time, as a slower sensor's do; a failed one's go for long.</summary>
    public static bool IsSlow(float[] column) =>
        column.Zip(column.Skip(1)).Count(pair => !float.IsNaN(pair.First) && float.IsNaN(pair.Second)) is var breaks
        && breaks > Math.Max(2, 0.1 * column.Count(value => !float.IsNaN(value)));

    /// <summary>The recording at an even rate, by the same causal, anti-aliased clock that drives a model.</summary>
    public static Recording AtRate(Recording recording, double rateHz)
    {
        if (
            recording.DurationS * rateHz * recording.Channels.Length > Limits.Values
            && recording.Rows * recording.PeriodS * rateHz > Limits.Values / recording.Channels.Length
        )
        {
            throw new InputException($"{recording.Name}: at that rate it would have over 268 million values.");
        }

        float[][] columns = recording.Columns();
        var orientations = new Orientations(recording.Channels, columns);
        recording = recording with { Values = Resampling.Interleave(columns) };
        var clock = new ModelClock(recording.Channels.Length, rateHz);
        double gapS = Math.Max(0.1, 4 * recording.PeriodS);
        List<double> timesS = [];
        List<float> values = [];
        var (originS, tick) = (0.0, 0);
        for (int row = 0; row < recording.Rows; row++)
        {
            if (row == 0 || Math.Abs(recording.TimesS[row] - recording.TimesS[row - 1]) > gapS)
            {
                (originS, tick) = (recording.TimesS[row], 0);
                clock.Start(originS, recording.Sample(row));
            }
            else
            {
                clock.Push(recording.TimesS[row], recording.Sample(row));
            }

            while (clock.Advance())
            {
                timesS.Add(Math.Round(originS + (tick++ / rateHz), 6));
                values.AddRange(clock.Tick);
            }
        }

        columns = (recording with { TimesS = [.. timesS], Values = [.. values] }).Columns();
        orientations.Restore(columns);
        return recording with
        {
            TimesS = [.. timesS],
            Values = Resampling.Interleave(columns),
            Outputs = Array.ConvertAll(recording.Outputs, column => column.Held(recording.TimesS, [.. timesS])),
            RateHz = rateHz,
        };
    }

    private static IEnumerable<float[]> Columns(Recording part, double[] timesS, bool interpolate) =>
        Resampling.Channels(timesS, part.TimesS, part.Channels, part.Columns(), interpolate);

    // Labels are those of the labelled sensor, and numbers those of the first that has any.
    private static OutputColumn Held(OutputColumn column, Recording labelled, Recording[] parts, double[] timesS)
    {
        var having = parts
            .SelectMany(part => part.Outputs.OfType<NumberColumn>(), (part, numbers) => (part.TimesS, Numbers: numbers))
            .Where(one => column is NumberColumn && one.Numbers.Name == column.Name)
            .FirstOrDefault(one => !Array.TrueForAll(one.Numbers.Values, float.IsNaN));
        return having.Numbers?.Held(having.TimesS, timesS) ?? column.Held(labelled.TimesS, timesS);
    }
}
