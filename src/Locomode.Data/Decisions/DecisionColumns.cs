using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Recordings;
using Locomode.Decoding;

namespace Locomode.Data.Decisions;

/// <summary>Tells from a file of decisions, and one of the recordings, which outputs there are to score.</summary>
internal static class DecisionColumns
{
    public const string Label = "label";
    public const string Cycle = "cycle";

    // What the reader calls the index that pandas writes.
    private const string UnnamedIndex = "column_1";

    private static readonly string[] Own =
    [
        "time",
        Label,
        Cycle,
        "confidence",
        "status",
        "reason",
        "transition",
        "stride_rate_hz",
    ];

    /// <summary>The options with those outputs as the columns to read.</summary>
    /// <param name="path">A file of decisions, or a folder of them.</param>
    /// <param name="files">The recordings' files.</param>
    /// <param name="options">What the user chose.</param>
    /// <param name="warn">Told of columns that cannot be scored.</param>
    public static ReadOptions Reading(
        string path,
        IReadOnlyList<DataFile> files,
        ReadOptions options,
        Action<string> warn
    )
    {
        foreach (var file in files)
        {
            string? decisions = Directory.Exists(path) ? DecisionFile.Existing(path, file) : path;
            if (decisions is not null && FirstRecording(file, options) is { } sample)
            {
                var table = DecisionTable.Read(decisions);
                if (options.Choices.Outputs is [] && WithDecidedLabels(table, sample, file, options) is { } other)
                {
                    warn($"the decisions are scored against the column '{other.LabelName}', which has their labels");
                    sample = other;
                }

                var outputs = Outputs(table, sample, warn);
                return options with { Choices = options.Choices with { Outputs = outputs } };
            }
        }

        // Loading the recordings, or looking for their decisions, then says what is wrong.
        return options;
    }

    /// <summary>The column that holds the decisions on a recording's leading labels; null if there is none.</summary>
    public static string? Leading(DecisionTable table, Recording recording) =>
        new[] { Label, recording.LabelName }
            .OfType<string>()
            .FirstOrDefault(name => table.Has(name) && !(table.IsEmpty(name) && recording.LabelName is null));

    private static Recording? FirstRecording(DataFile file, ReadOptions options)
    {
        try
        {
            return RecordingFile.Read(file, options).FirstOrDefault();
        }
        catch (NotARecordingException)
        {
            return null;
        }
    }

    // A file may have modes and phases, and decisions call either their label. Null if the usual column will do.
    private static Recording? WithDecidedLabels(
        DecisionTable table,
        Recording sample,
        DataFile file,
        ReadOptions options
    )
    {
        string[] decided = table.Has(Label) ? [.. table.Labels(Label).OfType<string>().Distinct()] : [];
        return decided is [] || HasAny(sample)
            ? null
            : sample.Notes.LeftOut.Keys.Select(Labelled).FirstOrDefault(HasAny);

        bool HasAny(Recording? one) =>
            one is not null && one.Labels.Distinct().Intersect(decided, Names.Comparer).Any();

        Recording? Labelled(string column)
        {
            try
            {
                var choices = options.Choices with { Outputs = OutputChoice.Of([column]) };
                return FirstRecording(file, options with { Choices = choices });
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    // Whole numbers are codes where the recording's column is named like a label, and so is no channel.
    private static bool AreLabels(string name, DecisionTable table, Recording sample) =>
        table.HasText(name)
        || table.Has($"{name}_confidence")
        || sample.LabelsNamed(name) is not null
        || (
            sample.Notes.LeftOut.ContainsKey(name)
            && table.Numbers(name).All(number => double.IsNaN(number) || double.IsInteger(number))
        );

    private static OutputChoice[] Outputs(DecisionTable table, Recording sample, Action<string> warn)
    {
        string[] known = [.. sample.Channels, .. sample.Notes.LeftOut.Keys, .. sample.Outputs.Select(one => one.Name)];
        string? leading = Leading(table, sample);
        string[] others =
        [
            .. table.Columns.Except([.. Own, leading ?? ""], Names.Comparer).Where(name => !IsBeside(name, table)),
        ];
        string[] scored = [.. others.Where(name => Knows(name) && !IsCopy(name, table, sample))];
        if (others.Where(name => !Knows(name) && name != UnnamedIndex).ToList() is [_, ..] unknown)
        {
            warn($"{table.Path}: not scored, since the recordings have no such column: {Names.List(unknown)}");
        }

        var areLabels = scored.ToLookup(name => AreLabels(name, table, sample));
        List<string> labels = [.. areLabels[true]];

        // A model with no labels leaves that column empty.
        if (leading is not null && (!table.IsEmpty(leading) || sample.Labels.All(label => label is null)))
        {
            labels.Insert(0, sample.LabelName ?? "");
        }

        string? cycle = table.Has(Cycle) ? sample.Cycle?.Name ?? (Knows(Cycle) ? Cycle : null) : null;
        return labels is [] && cycle is null && !areLabels[false].Any()
            ? throw new InputException(
                $"{table.Path}: it has no column to score. Give 'label', 'cycle', or a column that is named as one of "
                    + $"{sample.Name}."
            )
            : OutputChoice.Of(labels.DefaultIfEmpty(OutputChoice.NoLabel), cycle, [.. areLabels[false]]);

        bool Knows(string name) =>
            Names.IndexOf(known, name) >= 0 || (Forecast.Parse(name) is { } ahead && Knows(ahead.Column));
    }

    // A confidence, a band or a probability.
    private static bool IsBeside(string name, DecisionTable table) =>
        (name.StartsWith("p_", StringComparison.Ordinal) && table.Has(Label))
        || (name.Split('_') is [_, .., "confidence" or "low" or "high"] && table.Has(name[..name.LastIndexOf('_')]));

    // Decisions are often added to the recording's own table, whose other columns are then no estimates.
    private static bool IsCopy(string name, DecisionTable table, Recording sample)
    {
        if (!sample.Channels.All(table.Has) || table.Has($"{name}_confidence"))
        {
            return false;
        }

        int channel = Names.IndexOf(sample.Channels, name);
        return channel < 0
            ? sample.Notes.LeftOut.ContainsKey(name)
            : table.Numbers(name).Zip(sample.Column(channel)).All(pair => !Differs(pair.First, pair.Second));

        static bool Differs(double given, double recorded) => Math.Abs(given - recorded) > 1e-4 * Math.Abs(recorded);
    }
}
