namespace Locomode.Data.Recordings;

/// <summary>A column of labels, with null where a row has none.</summary>
internal sealed record LabelColumn(string Name, string?[] Labels);

/// <summary>A column of numbers to estimate, with NaN where a row has none.</summary>
internal sealed record NumberColumn(string Name, float[] Values);

/// <summary>What a recording holds to learn or score beside its first column of labels.</summary>
internal sealed record FurtherColumns
{
    public static FurtherColumns None { get; } = new();

    public LabelColumn[] Labels { get; init; } = [];

    /// <summary>The share of the stride gone by, from 0 to 1.</summary>
    public NumberColumn? Cycle { get; init; }

    public NumberColumn[] Targets { get; init; } = [];

    public bool IsEmpty => Labels.Length + Targets.Length == 0 && Cycle is null;

    public IEnumerable<NumberColumn> Numbers => Cycle is null ? Targets : Targets.Prepend(Cycle);

    public bool HasAny(int row) =>
        Labels.Any(column => column.Labels[row] is not null) || Numbers.Any(column => !float.IsNaN(column.Values[row]));

    public FurtherColumns Slice(int start, int end) =>
        Changed(labels => labels[start..end], values => values[start..end]);

    /// <summary>The same columns with other rows.</summary>
    public FurtherColumns Changed(Func<string?[], string?[]> labels, Func<float[], float[]> values) =>
        IsEmpty
            ? this
            : new FurtherColumns
            {
                Labels = [.. Labels.Select(column => column with { Labels = labels(column.Labels) })],
                Cycle = Cycle is null ? null : Cycle with { Values = values(Cycle.Values) },
                Targets = [.. Targets.Select(column => column with { Values = values(column.Values) })],
            };
}
