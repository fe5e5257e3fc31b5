namespace Locomode.Data.Choices;

/// <summary>What the code that asks for samples needs of them, whatever the user chose.</summary>
internal sealed record ReadNeeds
{
    /// <summary>The model that the samples are for: they then have exactly its channels and its outputs.</summary>
    public Model? Model { get; init; }

    /// <summary>The channels that the samples must have, in order: the model's, unless there are several.</summary>
    public IReadOnlyList<string>? Channels
    {
        get => field ?? Model?.Channels;
        init;
    }

    /// <summary>Whether the table's other channels follow the needed ones, as a recording should keep them.</summary>
    public bool KeepsOtherChannels { get; init; }

    /// <summary>Set when only decisions are wanted, so that nothing in an output's column can matter.</summary>
    public bool IgnoreLabels { get; init; }

    /// <summary>Set when a rate that disagrees with the time column is the rate to write, not a correction.</summary>
    public bool RateYieldsToClock { get; init; }

    /// <summary>The rate at which to count rows that have no times, if the caller will time them itself.</summary>
    public double? CountingRateHz { get; init; }

    /// <summary>Whether a slower sensor keeps its last value. Interpolating looks ahead, so only convert may.</summary>
    public bool HoldsSlowSensors { get; init; } = true;

    /// <summary>Set when files are only to be described, so that one of labels alone is not refused.</summary>
    public bool IsInspection { get; init; }

    /// <summary>
    /// Set by 'locomode label', which wants the labels as they were before its own changes, and may start a new column.
    /// </summary>
    public bool IsLabelling { get; init; }

    /// <summary>The columns that it has made for some of the set's files. In the others they are unlabelled.</summary>
    public string[] SpanColumns { get; init; } = [];

    /// <summary>The column that the model's labels were learned from; null with no model.</summary>
    public string? TrainedLabelColumn => Model?.Parts.Outputs.Leading.Name;
}
