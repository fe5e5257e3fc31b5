using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Choices;

/// <summary>The user's choices about reading. Whatever is null is worked out from the file.</summary>
internal sealed record ReadOptions
{
    public const string Trials = "trials";
    public const string Sensors = "sensors";

    public string? LabelColumn { get; init; }

    /// <summary>For a model, its own are read instead.</summary>
    public OutputColumns Outputs { get; init; } = OutputColumns.None;

    /// <summary>"none" for a file whose time column is not to be used.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Seconds in one unit of the time column.</summary>
    public double? TimeUnitS { get; init; }

    public double? RateHz { get; init; }

    /// <summary>Channel names, in which * stands for any text.</summary>
    public string[]? Channels { get; init; }

    /// <summary>Patterns for the arrays or groups to read from a file that holds several, or for its sheet.</summary>
    public string[]? Variables { get; init; }

    /// <summary>Names for the columns that the file leaves without, in order.</summary>
    public string[]? ColumnNames { get; init; }

    /// <summary>Whether a file's like groups are <see cref="Trials"/> or <see cref="Sensors"/>.</summary>
    public string? Groups { get; init; }

    public FormatChoices FormatChoices => new(Encoding, DecimalMark, Variables);

    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>A file of events or intervals to take the labels from.</summary>
    public string? LabelFile { get; init; }

    /// <summary>Which of a mirrored data set's sides to read; both if null.</summary>
    public string? Side { get; init; }

    /// <summary>The model that the samples are for: they then have exactly its channels, in its order.</summary>
    public Model? Model { get; init; }

    /// <summary>
    /// The channels that the samples must have, in order: the model's, unless there are several models.
    /// </summary>
    public IReadOnlyList<string>? WantedChannels
    {
        get => field ?? Model?.Channels;
        init;
    }

    /// <summary>Whether the table's other channels follow the wanted ones, as a recording should keep them.</summary>
    public bool KeepsOtherChannels { get; init; }

    /// <summary>Set when only decisions are wanted, so that nothing in a label column can matter.</summary>
    public bool IgnoreLabels { get; init; }

    /// <summary>Set when a rate that disagrees with the time column is the rate to write, not a correction.</summary>
    public bool RateYieldsToClock { get; init; }

    /// <summary>Whether a slower sensor keeps its last value. Interpolating looks ahead, so only convert may.</summary>
    public bool HoldsSlowSensors { get; init; } = true;

    /// <summary>Set when a file that holds only labels is to be described, not refused.</summary>
    public bool AcceptsLabelFiles { get; init; }

    /// <summary>A file of choices to apply besides those in the recordings' folders.</summary>
    public string? DatasetFile { get; init; }

    // From files of choices.
    public string[] ChoicesFrom { get; init; } = [];

    public bool CommonChannels { get; init; }

    public Renaming[] Renames { get; init; } = [];

    public Renaming[] LabelMap { get; init; } = [];

    public Renaming[] Subjects { get; init; } = [];

    public string[] Ignored { get; init; } = [];

    /// <summary>Patterns for columns that are not to be channels.</summary>
    public string[] LeftOut { get; init; } = [];

    public Mend[] Mends { get; init; } = [];

    public Mirror? Mirror { get; init; }

    public PhaseSource? Phases { get; init; }

    // What is being read, which tells the mends that are for it.
    public DataFile? File { get; init; }

    public string Trial { get; init; } = "";

    /// <summary>Whose file it is, unless a column says otherwise.</summary>
    public string? Person =>
        File is not null && Subjects.FirstOrDefault(rule => File.Matches(rule.Pattern)) is { } fitting
            ? Renaming.Apply([fitting], File.Tail(fitting.Pattern))
            : SubjectInName ?? File?.Subject;

    // From what is known of a public data set.
    public double? AssumedRateHz { get; init; }

    public string? Assumption { get; init; }

    public string? SubjectInName { get; init; }

    public Renaming[] LabelCodes { get; init; } = [];

    public string? DerivedLabel { get; init; }

    public string[] NotChannels { get; init; } = [];
}
