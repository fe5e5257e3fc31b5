using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;

namespace Locomode.Data.Labelling;

/// <summary>Reads a file that has no times, only a label for each row of its recording.</summary>
internal static partial class RowLabels
{
    /// <summary>Null if the text has more than one cell in a line.</summary>
    public static LabelList? TryRead(LineReader lines)
    {
        var labels = new LabelText();
        List<LabelEntry> entries = [];
        while (lines.Read())
        {
            var line = lines.Line.TrimEnd(",;\t ");
            if (SeveralCells().IsMatch(line) || labels.Count > Limits.Labels)
            {
                return null;
            }

            if (!line.StartsWith('#'))
            {
                entries.Add(new LabelEntry(entries.Count, null, labels.Read(line.Trim('"'))));
            }
        }

        return labels.Count == 0 ? null : new LabelList(lines.Name, entries) { IsByRow = true };
    }

    public static LabelList Of(Table table)
    {
        var labels = new LabelText();
        List<LabelEntry> entries = [];
        while (table.Read())
        {
            entries.Add(new LabelEntry(entries.Count, null, labels.Read(table.Cell(0))));
        }

        return new LabelList(table.Name, entries) { IsByRow = true };
    }

    /// <summary>The labels of a recording's rows, if the list has one for each; null if it goes by times.</summary>
    public static string?[]? For(LabelList list, Recording recording)
    {
        var entries = list.Entries;

        // pandas writes the row's number before each label.
        bool isNumbered =
            entries.Count == recording.Rows
            && entries.Count > 20
            && entries
                .Index()
                .All(entry => entry.Item is { End: null } && entry.Item.Start == entries[0].Start + entry.Index);
        if (!list.IsByRow && !isNumbered)
        {
            return null;
        }

        // The first line may be a header. Empty lines at the end may be unlabelled rows, or nothing.
        int filled = entries.FindLastIndex(entry => entry.Label is not null) + 1;
        bool hasHeader =
            entries is [{ Label: string first }, ..]
            && entries.Count > recording.Rows
            && (ColumnVocabulary.LabelRank(first) is not null || filled == recording.Rows + 1);
        int skipped = hasHeader ? 1 : 0;
        bool namesColumn = entries is [{ Label: string name }, ..] && ColumnVocabulary.IsLabel(name) && !hasHeader;
        return filled - skipped <= recording.Rows && entries.Count - skipped >= recording.Rows && !namesColumn
            ? [.. entries.Skip(skipped).Take(recording.Rows).Select(entry => entry.Label)]
            : throw new InputException(
                $"{list.Name}: it has {filled} lines with no times, and {recording.Name} has {recording.Rows} rows. "
                    + "Give a label for each row, or rows of 'time, label'."
            );
    }

    // Blanks part cells only after a time: "stair up" is one label.
    [GeneratedRegex(@"[,;\t|]|^\s*[-0-9][0-9.:eE+-]*\s+\S")]
    private static partial Regex SeveralCells();
}
