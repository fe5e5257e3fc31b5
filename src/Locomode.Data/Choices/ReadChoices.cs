using Locomode.Data.Columns;

namespace Locomode.Data.Choices;

/// <summary>
/// What the user chose, in flags, an experiment or locomode.yaml. Whatever is null is worked out from the file.
/// </summary>
internal sealed record ReadChoices
{
    public const string Trials = "trials";
    public const string Sensors = "sensors";

    /// <summary>The columns to learn or score.</summary>
    public OutputChoice[] Outputs { get; init; } = [];

    /// <summary>"none" for a file whose time column is not to be used.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Seconds in one unit of the time column.</summary>
    public double? TimeUnitS { get; init; }

    public double? RateHz { get; init; }

    /// <summary>Channel names, in which * stands for any text.</summary>
    public string[]? Channels { get; init; }

    /// <summary>Whether channels that some recordings lack are left out.</summary>
    public bool CommonChannels { get; init; }

    /// <summary>Patterns for the arrays or groups to read from a file that holds several, or for its sheet.</summary>
    public string[]? Variables { get; init; }

    /// <summary>Names for the columns that the file leaves without, in order.</summary>
    public string[]? ColumnNames { get; init; }

    /// <summary>Whether a file's like groups are <see cref="Trials"/> or <see cref="Sensors"/>.</summary>
    public string? Groups { get; init; }

    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>A file of events or intervals to take the labels from.</summary>
    public string? LabelFile { get; init; }

    /// <summary>Which of a mirrored data set's sides to read; both if null.</summary>
    public string? Side { get; init; }

    /// <summary>A file of choices to apply besides those in the recordings' folders.</summary>
    public string? DatasetFile { get; init; }

    /// <summary>The files of choices that are in these.</summary>
    public string[] From { get; init; } = [];

    public Renaming[] Renames { get; init; } = [];

    public Renaming[] LabelMap { get; init; } = [];

    public Renaming[] Subjects { get; init; } = [];

    public string[] Ignored { get; init; } = [];

    /// <summary>Patterns for columns that are not to be channels.</summary>
    public string[] LeftOut { get; init; } = [];

    public Mend[] Mends { get; init; } = [];

    /// <summary>False if no file is to be taken for one of a public data set.</summary>
    public bool? KnownSets { get; init; }

    public SensorFiles? SensorFiles { get; init; }

    public Mirror? Mirror { get; init; }

    public PhaseSource? Phases { get; init; }

    public FormatChoices FormatChoices => new(Encoding, DecimalMark, Variables);

    /// <summary>These, with what they leave open taken from others. Lists of rules are joined, these first.</summary>
    public ReadChoices Or(ReadChoices others) =>
        new()
        {
            Outputs = OutputChoice.Or(Outputs, others.Outputs),
            TimeColumn = TimeColumn ?? others.TimeColumn,
            TimeUnitS = TimeUnitS ?? others.TimeUnitS,
            RateHz = RateHz ?? others.RateHz,
            Channels = Channels ?? others.Channels,
            CommonChannels = CommonChannels || others.CommonChannels,
            Variables = Variables ?? others.Variables,
            ColumnNames = ColumnNames ?? others.ColumnNames,
            Groups = Groups ?? others.Groups,
            Encoding = Encoding ?? others.Encoding,
            DecimalMark = DecimalMark ?? others.DecimalMark,
            LabelFile = LabelFile ?? others.LabelFile,
            Side = Side ?? others.Side,
            DatasetFile = DatasetFile ?? others.DatasetFile,
            From = [.. From, .. others.From],
            Renames = [.. Renames, .. others.Renames],
            LabelMap = [.. LabelMap, .. others.LabelMap],
            Subjects = [.. Subjects, .. others.Subjects],
            Ignored = [.. Ignored, .. others.Ignored],
            LeftOut = [.. LeftOut, .. others.LeftOut],
            Mends = [.. Mends, .. others.Mends],
            KnownSets = KnownSets ?? others.KnownSets,
            SensorFiles = SensorFiles ?? others.SensorFiles,
            Mirror = Mirror ?? others.Mirror,
            Phases = Phases ?? others.Phases,
        };
}
