namespace Locomode.Data.Recordings;

/// <summary>One person's unbroken table of samples, in memory.</summary>
internal sealed record Recording
{
    /// <summary>The file that it came from, for messages.</summary>
    public required string Name { get; init; }

    public required string Subject { get; init; }

    public required string[] Channels { get; init; }

    public required double[] TimesS { get; init; }

    /// <summary>[row, channel]; NaN where a value is missing.</summary>
    public required float[] Values { get; init; }

    /// <summary>A label for each row; null where it is unlabelled.</summary>
    public required string?[] Labels { get; init; }

    /// <summary>Null when the recording is too short to have a rate.</summary>
    public required double? RateHz { get; init; }

    /// <summary>
    /// The rows whose labels may be learned from or scored, when a split shares one recording between both sides.
    /// The others are context only. Null for all of them.
    /// </summary>
    public bool[]? Included { get; init; }

    /// <summary>In a data set that is mirrored, whether this is as recorded or the other leg mirrored.</summary>
    public string? Side { get; init; }

    public ReadingNotes Notes { get; init; } = new();

    public IEnumerable<string> Warnings => Notes.Warnings.Select(warning => $"{Name}: {warning}");

    public int Rows => TimesS.Length;

    public double PeriodS => 1 / RateHz ?? 0;

    /// <summary>From the first row to the last, and more if the clock starts again in between.</summary>
    public double DurationS =>
        Rows == 0
            ? 0
            : TimesS[^1]
                - TimesS[0]
                + Enumerable
                    .Range(1, Rows - 1)
                    .Where(BreaksBefore)
                    .Sum(row => Math.Max(0, TimesS[row - 1] - TimesS[row]));

    public ReadOnlySpan<float> Sample(int row) => Values.AsSpan(row * Channels.Length, Channels.Length);

    public float[] Column(int channel) =>
        [.. Enumerable.Range(0, Rows).Select(row => Values[(row * Channels.Length) + channel])];

    /// <summary>The label of a row, if it is to be learned from or scored.</summary>
    public string? Target(int row) => IsIncluded(row) ? Labels[row] : null;

    public bool IsIncluded(int row) => Included is null || Included[row];

    /// <summary>Whether time jumps so far before this row that nothing carries over from the row before.</summary>
    public bool BreaksBefore(int row) =>
        row == 0 || Math.Abs(TimesS[row] - TimesS[row - 1]) > Math.Max(Guarding.Guard.RestartAfterS, 4 * PeriodS);

    /// <summary>The runs of one label, the unlabelled ones too, in order. A break in time ends a run.</summary>
    public IEnumerable<Episode> Episodes()
    {
        int start = 0;
        for (int row = 1; row <= Rows; row++)
        {
            if (row == Rows || Labels[row] != Labels[start] || BreaksBefore(row))
            {
                yield return new Episode(Labels[start], start, row);
                start = row;
            }
        }
    }

    public Recording Slice(int start, int end) =>
        this with
        {
            TimesS = TimesS[start..end],
            Values = Values[(start * Channels.Length)..(end * Channels.Length)],
            Labels = Labels[start..end],
            Included = Included?[start..end],
        };

    /// <summary>The same recording with only these of its channels, in this order.</summary>
    public Recording WithChannels(string[] channels)
    {
        int[] sources = [.. channels.Select(channel => Names.IndexOf(Channels, channel))];
        if (sources.SequenceEqual(Enumerable.Range(0, Channels.Length)))
        {
            return this with { Channels = channels };
        }

        float[] values = new float[Rows * sources.Length];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Values[(index / sources.Length * Channels.Length) + sources[index % sources.Length]];
        }

        return this with
        {
            Channels = channels,
            Values = values,
        };
    }

    public Recording WithLabels(Func<string, string?> map)
    {
        string?[] labels = new string?[Rows];
        foreach (var episode in Episodes())
        {
            labels.AsSpan(episode.Start..episode.End).Fill(episode.Label is null ? null : map(episode.Label));
        }

        return this with
        {
            Labels = labels,
        };
    }
}
