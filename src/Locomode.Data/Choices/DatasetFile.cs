using Locomode.Data.Columns;

namespace Locomode.Data.Choices;

/// <summary>A data set's choices, kept in its folder so that nobody retypes flags.</summary>
internal static class DatasetFile
{
    public const string Name = "locomode.yaml";

    // As far up as lab/person/session/kind/trial.csv needs.
    private const int LevelsSearched = 4;

    /// <summary>
    /// Fills in what the options leave open from the file they name, and then from those in the recording's folder and
    /// above it, nearest first. So a flag beats a person's file, which beats the set's.
    /// </summary>
    public static ReadOptions Apply(ReadOptions options, string? recordingPath)
    {
        options = options.DatasetFile is string named ? Merge(options, named) : options;
        var folder = recordingPath is null ? null : new FileInfo(recordingPath).Directory;
        for (int level = 0; level < LevelsSearched && folder is not null; level++, folder = folder.Parent)
        {
            string path = Path.Combine(folder.FullName, Name);
            options = File.Exists(path) ? Merge(options, path) : options;
        }

        // Derived phases go by the name of a label column, so that a set can have its modes too.
        string? label = options.LabelColumn ?? options.Model?.Parts.Provenance.LabelColumn;
        return label is null or "" || Names.Comparer.Equals(label, "phase")
            ? options with
            {
                LabelColumn = options.Phases is null ? options.LabelColumn : null,
            }
            : options with
            {
                Phases = null,
            };
    }

    private static ReadOptions Merge(ReadOptions options, string path)
    {
        // A file may be both named and found, and a factor must not be applied twice.
        bool isNew = !options.ChoicesFrom.Any(earlier => Path.GetFullPath(earlier) == Path.GetFullPath(path));
        var whole = YamlValue.Load(path, "mend", "ignore", "leave_out");
        var fields = whole
            .Fields(
                "time",
                "time_unit",
                "rate",
                "label",
                "cycle",
                "targets",
                "channels",
                "variables",
                "names",
                "groups",
                "decimal",
                "encoding",
                "rename",
                "labels",
                "subjects",
                "ignore",
                "leave_out",
                "mend",
                "mirror",
                "phases"
            );
        var channels = fields.GetValueOrDefault("channels");
        bool common = channels is { IsList: false, Text: "common" };
        return options with
        {
            ChoicesFrom = [.. options.ChoicesFrom, path],
            TimeColumn = options.TimeColumn ?? Field("time", value => value.Text),
            TimeUnitS = options.TimeUnitS ?? Field<double?>("time_unit", Unit),
            RateHz = options.RateHz ?? Field<double?>("rate", value => value.Positive),
            LabelColumn = options.LabelColumn ?? Field("label", value => value.FilledTexts[0]),
            Outputs = options.Outputs.Or(
                OutputColumns.From(
                    options.LabelColumn is null ? fields.GetValueOrDefault("label") : null,
                    fields.GetValueOrDefault("cycle"),
                    fields.GetValueOrDefault("targets")
                )
            ),
            Channels = options.Channels ?? (common ? null : channels?.Texts),
            CommonChannels = options.CommonChannels || common,
            Variables = options.Variables ?? Field("variables", value => value.FilledTexts),
            ColumnNames = options.ColumnNames ?? Field("names", value => value.FilledTexts),
            Groups = options.Groups ?? Field("groups", value => value.OneOf(ReadOptions.Trials, ReadOptions.Sensors)),
            DecimalMark = options.DecimalMark ?? Field<char?>("decimal", Mark),
            Encoding = options.Encoding ?? Field("encoding", value => value.Text),
            Renames = [.. options.Renames, .. Field("rename", Renaming.List) ?? []],
            LabelMap = [.. options.LabelMap, .. Field("labels", Renaming.OfLabels) ?? []],
            Subjects = [.. options.Subjects, .. Field("subjects", Renaming.List) ?? []],
            Ignored = [.. options.Ignored, .. whole.ItemsOf("ignore").Select(item => item.Text)],
            LeftOut = [.. options.LeftOut, .. whole.ItemsOf("leave_out").Select(item => item.Text)],
            Mends = [.. options.Mends, .. whole.ItemsOf("mend").Where(_ => isNew).Select(Mend.From)],
            Mirror = options.Mirror ?? Field("mirror", Mirror.From),
            Phases = options.Phases ?? Field("phases", PhaseSource.From),
        };

        T? Field<T>(string key, Func<YamlValue, T> read) =>
            fields.TryGetValue(key, out var value) ? read(value) : default;
    }

    private static double? Unit(YamlValue value) =>
        TimeUnit.Stated(value.Text) ?? throw value.Error("time_unit is s, ms, us or ns.");

    private static char? Mark(YamlValue value) =>
        value.Text switch
        {
            "point" => '.',
            "comma" => ',',
            _ => throw value.Error("decimal is point or comma."),
        };
}
