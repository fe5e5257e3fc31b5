namespace Locomode.Data.Recordings;

/// <summary>One person's unbroken table of samples, in memory.</summary>
internal sealed record Recording
{
    /// <summary>The file that it came from, for messages.</summary>
    public required string Name { get; init; }

    /// <summary>Which of its file's trials it is; empty if the file is one recording.</summary>
    public string Trial { get; init; } = "";

    public required string Subject { get; init; }

    public required string[] Channels { get; init; }

    public required double[] TimesS { get; init; }

    /// <summary>[row, channel]; NaN where a value is missing.</summary>
    public required float[] Values { get; init; }

    /// <summary>
    /// The columns to learn or score: those of labels, then the cycle, then the targets. Labels always lead, in a
    /// column with no name if the data has none.
    /// </summary>
    public OutputColumn[] Outputs { get; init; } = [new LabelColumn("", [])];

    /// <summary>The leading labels, which episodes and splits go by; null where a row is unlabelled.</summary>
    public string?[] Labels
    {
        get => ((LabelColumn)Outputs[0]).Labels;
        init => Outputs = [(LabelColumn)Outputs[0] with { Labels = value }, .. Outputs.AsSpan(1)];
    }

    /// <summary>The name of those; null if the data has none.</summary>
    public string? LabelName => Outputs[0].Name is [_, ..] name ? name : null;

    public LabelColumn[] LabelColumns => [.. Outputs.OfType<LabelColumn>()];

    public NumberColumn? Cycle => Outputs.OfType<NumberColumn>().FirstOrDefault(column => column.IsCycle);

    public NumberColumn[] Targets => [.. Outputs.OfType<NumberColumn>().Where(column => !column.IsCycle)];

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

    /// <summary>Its file and trial, for messages.</summary>
    public string Place => Trial.Length == 0 ? Name : $"{Name}, {Trial}";

    public IEnumerable<string> Warnings => Notes.Warnings.Select(warning => $"{Place}: {warning.Text}");

    public int Rows => TimesS.Length;

    public double PeriodS => 1 / RateHz ?? 0;

    /// <summary>From the first row to the last, and more if the clock starts again in between.</summary>
    public double DurationS =>
        Rows == 0
            ? 0
            : Math.Abs(
                TimesS[^1]
                    - TimesS[0]
                    + Enumerable
                        .Range(1, Rows - 1)
                        .Where(BreaksBefore)
                        .Sum(row => Math.Max(0, TimesS[row - 1] - TimesS[row]))
            );

    public ReadOnlySpan<float> Sample(int row) => Values.AsSpan(row * Channels.Length, Channels.Length);

    /// <param name="channel">Which.</param>
    /// <param name="buffer">Where to put it, if not in a new array.</param>
    public float[] Column(int channel, float[]? buffer = null)
    {
        buffer ??= new float[Rows];
        for (int row = 0; row < buffer.Length; row++)
        {
            buffer[row] = Values[(row * Channels.Length) + channel];
        }

        return buffer;
    }

    public float[][] Columns() => [.. Channels.Select((_, channel) => Column(channel))];

    /// <summary>The label of a row, if it is to be learned from or scored.</summary>
    public string? IncludedLabel(int row) => IsIncluded(row) ? Labels[row] : null;

    public bool IsIncluded(int row) => Included is null || Included[row];

    public LabelColumn? LabelsNamed(string name) => Array.Find(LabelColumns, column => column.Name == name);

    /// <summary>Whether any output has a truth on this row.</summary>
    public bool HasTruth(int row) => Array.Exists(Outputs, column => column.IsKnownAt(row));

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
            Outputs = Array.ConvertAll(Outputs, column => column.Slice(start, end)),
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

    public Recording WithLabels(Func<string, string?> map) =>
        this with
        {
            Labels = LabelColumns[0].Renamed(map).Labels,
        };

    /// <summary>The same recording with a change made to every column of labels.</summary>
    public Recording WithLabelColumns(Func<LabelColumn, LabelColumn> change) =>
        this with
        {
            Outputs = Array.ConvertAll(Outputs, column => column is LabelColumn labels ? change(labels) : column),
        };
}
