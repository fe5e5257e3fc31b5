using Locomode.Data.Columns;
using Locomode.Data.Formats.Text;
using Locomode.Data.Roles;

namespace Locomode.Data.Labelling;

/// <summary>Which columns of a file of labels hold what. Those that it lacks are -1.</summary>
/// <param name="Start">The time of an event, or the start of an interval.</param>
/// <param name="End">The end of an interval, or its duration.</param>
/// <param name="Label">The label or event.</param>
/// <param name="Side">For gait events, which foot.</param>
internal sealed record LabelColumns(int Start, int End, int Label, int Side)
{
    public static LabelColumns Find(TableReader table, NumberParser numbers)
    {
        var layout = table.Layout;
        int[] all = [.. Enumerable.Range(0, layout.Names.Length)];
        int[] texts = [.. all.Where(column => new ColumnProfile(layout, column, numbers).IsText)];
        int label = texts
            .Where(column => layout.Values(column).All(GaitEvents.IsOne))
            .Concat(all.Where(column => ColumnVocabulary.LabelRank(layout.Names[column]) is not null))
            .Concat(Named(texts, "event", "name"))
            .Concat(
                texts.Length == 0 ? [all.Length - 1]
                : texts.Length == 1 ? texts
                : []
            )
            .FirstOrDefault(-1);
        int[] times = [.. all.Except(texts).Where(column => column != label)];
        int start = Named(times, "start", "begin", "onset", "from")
            .Concat(times.Where(column => ColumnVocabulary.ClockRank(layout.Names[column]) > 0))
            .Concat(times)
            .FirstOrDefault(-1);
        if (start < 0 || label < 0 || (!layout.HasHeader && times.Length > 2))
        {
            throw new InputException(
                $"{table.Name}: a file of labels has rows of 'time, label' or 'start, end, label'. "
                    + "If it has more columns, give those these names."
            );
        }

        var ends = layout.HasHeader ? Named(times, "end", "stop", "offset", "to", "until", "duration") : times.Skip(1);
        var sides = texts.Where(column => column != label && layout.Values(column).All(IsSide));
        return new LabelColumns(start, ends.FirstOrDefault(-1), label, sides.FirstOrDefault(-1));

        IEnumerable<int> Named(int[] columns, params string[] words) =>
            columns.Where(column => Names.Words(layout.Names[column]).Intersect(words).Any());
    }

    private static bool IsSide(string cell) => cell.ToUpperInvariant() is "LEFT" or "RIGHT" or "L" or "R";
}
