using Locomode.Data.Columns;

namespace Locomode.Data.Choices;

/// <summary>A data set's choices, kept in its folder so that nobody retypes flags.</summary>
internal static class DatasetFile
{
    public const string Name = "locomode.yaml";

    // As far up as lab/person/session/kind/trial.csv needs.
    private const int LevelsSearched = 4;

    /// <summary>
    /// Fills in what the choices leave open from the file they name, and then from those in the recording's folder and
    /// above it, nearest first. So a flag beats a person's file, which beats the set's.
    /// </summary>
    public static ReadChoices Settle(ReadChoices choices, string? recordingPath) =>
        new[] { choices.DatasetFile }
            .OfType<string>()
            .Concat(Around(recordingPath))
            // A file may be both named and found, and a factor must not be applied twice.
            .DistinctBy(Path.GetFullPath)
            .Aggregate(choices, (nearer, path) => nearer.Or(Load(path)));

    private static IEnumerable<string> Around(string? recordingPath)
    {
        var folder = recordingPath is null ? null : new FileInfo(recordingPath).Directory;
        for (int level = 0; level < LevelsSearched && folder is not null; level++, folder = folder.Parent)
        {
            string path = Path.Combine(folder.FullName, Name);
            if (File.Exists(path))
            {
                yield return path;
            }
        }
    }

    private static ReadChoices Load(string path)
    {
        var whole = YamlValue.Load(path, "mend", "ignore", "leave_out");
        var fields = whole.Fields(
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
            "phases",
            "known_sets",
            "sensor_files"
        );
        var channels = fields.GetValueOrDefault("channels");
        bool common = channels is { IsList: false, Text: "common" };
        return new ReadChoices
        {
            From = [path],
            TimeColumn = Field("time", value => value.Text),
            TimeUnitS = Field<double?>("time_unit", Unit),
            RateHz = Field<double?>("rate", value => value.Positive),
            Outputs = OutputChoice.From(
                fields.GetValueOrDefault("label"),
                fields.GetValueOrDefault("cycle"),
                fields.GetValueOrDefault("targets")
            ),
            Channels = common ? null : channels?.Texts,
            CommonChannels = common,
            Variables = Field("variables", value => value.FilledTexts),
            ColumnNames = Field("names", value => value.FilledTexts),
            Groups = Field("groups", value => value.OneOf(ReadChoices.Trials, ReadChoices.Sensors)),
            DecimalMark = Field<char?>("decimal", Mark),
            Encoding = Field("encoding", value => value.Text),
            Renames = Field("rename", Renaming.List) ?? [],
            LabelMap = Field("labels", Renaming.OfLabels) ?? [],
            Subjects = Field("subjects", Renaming.List) ?? [],
            Ignored = [.. whole.ItemsOf("ignore").Select(item => item.Text)],
            LeftOut = [.. whole.ItemsOf("leave_out").Select(item => item.Text)],
            Mends = [.. whole.ItemsOf("mend").Select(Mend.From)],
            KnownSets = Field<bool?>("known_sets", value => value.OneOf("true", "false") == "true"),
            SensorFiles = Field("sensor_files", SensorFiles.From),
            Mirror = Field("mirror", Mirror.From),
            Phases = Field("phases", PhaseSource.From),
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
