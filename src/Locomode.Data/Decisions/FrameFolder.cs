using System.Text.Json.Nodes;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Storage;

namespace Locomode.Data.Decisions;

/// <summary>
/// Hands recordings to Python just as they were read: a numbered CSV for each, with its channels and outputs. A model
/// there leaves its decisions in files of the same names.
/// </summary>
internal static class FrameFolder
{
    public static string PathOf(string folder, int recording) => Path.Combine(folder, $"{recording}.csv");

    /// <summary>Returns what the files hold.</summary>
    public static JsonObject Write(IReadOnlyList<Recording> recordings, string folder)
    {
        var first = recordings[0];
        string[] outputs = [.. Outputs(first).Select(column => NameOf(column, first))];
        string[] columns = ["time", .. first.Channels, .. outputs];
        if (columns.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is string twice)
        {
            throw new InputException($"A frame would have two columns called '{twice}'. Rename one in locomode.yaml.");
        }

        foreach (var (index, recording) in recordings.Index())
        {
            WholeFile.WriteText(PathOf(folder, index), writer => Write(recording, columns, writer));
        }

        return new JsonObject
        {
            ["channels"] = JsonText.Array(first.Channels),
            ["outputs"] = JsonText.Array(outputs),
            ["labels"] = JsonText.Array(Outputs(first).OfType<LabelColumn>().Select(column => NameOf(column, first))),
            ["people"] = JsonText.Array(recordings.Select(one => one.Subject)),
            ["places"] = JsonText.Array(recordings.Select(one => one.Place)),
        };

        IEnumerable<OutputColumn> Outputs(Recording one) => one.Outputs.Skip(recordings.LabelColumn() is null ? 1 : 0);

        void Write(Recording recording, string[] header, TextWriter writer)
        {
            OutputColumn[] own = [.. Outputs(recording)];
            writer.Write($"{CsvText.Line(header)}\n");
            for (int row = 0; row < recording.Rows; row++)
            {
                CsvText.WriteNumbers(writer, recording.TimesS[row], recording.Sample(row));
                foreach (var column in own)
                {
                    writer.Write(',');
                    writer.Write(Cell(column, row));
                }

                writer.Write('\n');
            }
        }
    }

    // As the decisions call them.
    private static string NameOf(OutputColumn column, Recording recording) =>
        ReferenceEquals(column, recording.Outputs[0]) ? DecisionColumns.Label
        : column is NumberColumn { IsCycle: true } ? DecisionColumns.Cycle
        : column.Name;

    private static string Cell(OutputColumn column, int row) =>
        !column.IsKnownAt(row) ? ""
        : column is LabelColumn labels ? CsvText.Cell(labels.Labels[row]!)
        : ((NumberColumn)column).Values[row].ToString(System.Globalization.CultureInfo.InvariantCulture);
}
