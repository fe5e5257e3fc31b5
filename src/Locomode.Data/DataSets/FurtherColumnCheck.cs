using Locomode.Data.Choices;
using Locomode.Data.Recordings;

namespace Locomode.Data.DataSets;

/// <summary>Makes the further columns of a data set's recordings fit together.</summary>
internal static class FurtherColumnCheck
{
    public static List<Recording> Apply(List<Recording> recordings, ReadOptions options, Action<string> warn)
    {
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
            return recordings;
        }

        foreach (var (column, message) in recordings[0].Notes.Lacking)
        {
            // A column that no file has is most likely a slip, unless it is the model that asks for it.
            if (recordings.TrueForAll(recording => recording.Notes.Lacking.ContainsKey(column)))
            {
                warn(options.Model is null ? throw new InputException(message) : $"no file has the column '{column}'");
            }
        }

        bool hasLabels = options.Model?.HasLabels ?? recordings.LabelColumn() is not null;
        return hasLabels ? recordings : recordings.ConvertAll(WithEmptyLabels);
    }

    private static string[] NamesIn(Recording recording) =>
        [
            .. recording.Further.Labels.Select(column => column.Name),
            .. recording.Further.Numbers.Select(column => column.Name),
        ];

    // Splits and scores go by labels, so with none the rows that have another truth get the empty one.
    private static Recording WithEmptyLabels(Recording recording) =>
        recording with
        {
            Labels = [.. Enumerable.Range(0, recording.Rows).Select(row => recording.Further.HasAny(row) ? "" : null)],
        };
}
