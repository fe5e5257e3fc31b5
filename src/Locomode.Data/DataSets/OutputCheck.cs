using Locomode.Data.Choices;
using Locomode.Data.Recordings;

namespace Locomode.Data.DataSets;

/// <summary>Makes the outputs of a data set's recordings fit together.</summary>
internal static class OutputCheck
{
    public static List<Recording> Apply(List<Recording> recordings, ReadOptions options, Action<string> warn)
    {
        var model = options.Needs.Model;
        string[] names = NamesIn(recordings[0]);
        if (recordings.Find(recording => !NamesIn(recording).SequenceEqual(names)) is { } other)
        {
            throw new InputException(
                $"{recordings[0].Name} and {other.Name} are given different columns to learn. Name those once, for "
                    + $"the whole set, in flags or in the topmost {DatasetFile.Name}."
            );
        }

        if (names.Length == 0)
        {
            bool wantsNone =
                options.Choices.Outputs is [var only] && Names.Comparer.Equals(only.Name, OutputChoice.NoLabel);
            return wantsNone && !options.Needs.IgnoreLabels && recordings.LabelColumn() is null
                ? throw new UsageException("With --label none there is nothing to learn. Add --cycle or --target.")
                : recordings;
        }

        foreach (var (column, message) in recordings[0].Notes.Lacking)
        {
            // A column that no file has is most likely a slip, unless it is the model that asks for it.
            if (recordings.TrueForAll(recording => recording.Notes.Lacking.ContainsKey(column)))
            {
                warn(model is null ? throw new InputException(message) : $"no file has the column '{column}'");
            }
        }

        bool hasLabels = model?.HasLabels ?? recordings.LabelColumn() is not null;
        return hasLabels ? recordings : recordings.ConvertAll(WithEmptyLabels);
    }

    // The leading labels may go by another name in each file.
    private static string[] NamesIn(Recording recording) =>
        [.. recording.Outputs.Skip(1).Select(column => column.Name)];

    /// <summary>Splits and scores go by labels, so with none the rows with another truth get the empty one.</summary>
    public static Recording WithEmptyLabels(Recording recording)
    {
        string?[] labels = new string?[recording.Rows];
        foreach (var column in recording.Outputs.Skip(1))
        {
            for (int row = 0; row < labels.Length; row++)
            {
                labels[row] ??= column.IsKnownAt(row) ? "" : null;
            }
        }

        return recording with
        {
            Labels = labels,
        };
    }
}
