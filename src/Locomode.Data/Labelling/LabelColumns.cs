using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Labelling;

/// <summary>Which columns of a file of labels hold what. Those that it lacks are -1.</summary>
/// <param name="Start">The time of an event, or the start of an interval.</param>
/// <param name="End">The end of an interval, or its duration.</param>
/// <param name="Label">The label or event.</param>
/// <param name="Side">For gait events, which foot.</param>
/// <param name="Status">Where an interval takes two rows, as in BORIS, whether a row starts or stops it.</param>
internal sealed record LabelColumns(int Start, int End, int Label, int Side, int Status)
{
    private static readonly string[] EndWords = ["end", "stop", "until"];
    private static readonly string[] LesserEndWords = ["offset", "to", "duration"];

    public static LabelColumns Find(Table table)
    {
        var layout = table.Layout;
        // Decisions may have any further columns, such as a target that is named like an end or a duration.
        if (layout.Names is ["time", "label", "confidence", "status", ..])
        {
            return new LabelColumns(0, -1, 1, -1, -1);
        }

        var profiles = layout.Names.Select((_, column) => new ColumnProfile(layout, column, table.Numbers)).ToList();
        int[] all =
        [
            .. Enumerable
                .Range(0, profiles.Count)
                .Where(column => !profiles[column].IsEmpty || layout.Rows.Length == 0),
        ];
        int[] statuses =
        [
            .. all.Where(column =>
                all.Length > 2
                && layout.Values(column) is [_, ..] cells
                && cells.All(IsStatus)
                && (Named([column], "status", "type").Any() || cells.Any(Stops))
            ),
        ];
        int[] texts = [.. all.Except(statuses).Where(column => profiles[column].IsText)];
        int[] numbers = [.. all.Except(statuses).Except(texts)];

        // ELAN writes no header: the tier, perhaps the participant, the times, and last the annotation.
        bool isElan =
            !layout.HasHeader
            && texts.Length > 1
            && numbers.Length > 1
            && texts[0] < numbers[0]
            && texts[^1] > numbers[^1];
        int label = texts
            .Where(column => layout.Values(column).All(GaitEvents.IsOne))
            .Concat(all.Where(column => Names.Words(layout.Names[column]) is ["behavior" or "behaviour"]))
            .Concat(all.Except(statuses).Where(column => ColumnVocabulary.LabelRank(layout.Names[column]) is not null))
            .Concat(Named(texts, "event", "name"))
            .Concat(
                isElan ? texts.Where(column => column > numbers[^1])
                : texts.Length == 0 ? numbers.TakeLast(1).Except(Named(numbers, [.. EndWords, .. LesserEndWords]))
                : texts.Length == 1 ? texts
                : []
            )
            .FirstOrDefault(-1);

        // Frames are those of a video, at a rate that nothing states, so any time in the file is better.
        int[] times = [.. numbers.Where(column => column != label)];
        int[] inTime = [.. times.Where(column => !CountsRows(layout.Names[column]))];
        times = Starts(inTime).Any() ? inTime : times;
        int start = Starts(times).Concat(times).FirstOrDefault(-1);
        int? unnamedEnd = layout.HasHeader ? null : UnnamedEnd(layout, times, table.Numbers);
        if (start < 0 || label < 0 || (!layout.HasHeader && unnamedEnd is null))
        {
            throw new InputException(
                $"{table.Name}: a file of labels has rows of 'time, label' or 'start, end, label'. "
                    + "If it has more columns, give those these names."
            );
        }

        int status = statuses.FirstOrDefault(
            column => layout.Values(column).Any(cell => Stops(cell) || Names.Comparer.Equals(cell, "start")),
            -1
        );
        int[] later = [.. times.Where(column => column != start)];
        int end = unnamedEnd ?? Named(later, EndWords).Concat(Named(later, LesserEndWords)).FirstOrDefault(-1);
        var sides = texts.Where(column => column != label && layout.Values(column).All(IsSide));
        return new LabelColumns(start, status < 0 ? end : -1, label, sides.FirstOrDefault(-1), status);

        IEnumerable<int> Named(int[] columns, params string[] words) =>
            columns.Where(column => Names.Words(layout.Names[column]).Intersect(words).Any());

        IEnumerable<int> Starts(int[] columns) =>
            Named(columns, "start", "begin", "onset", "from")
                .Concat(
                    columns
                        .Where(column => ColumnVocabulary.ClockRank(layout.Names[column]) > 0)
                        .OrderByDescending(column => ColumnVocabulary.ClockRank(layout.Names[column]))
                );
    }

    public static bool CountsRows(string name) =>
        Names.Words(name).Any(word => word is "frame" or "frames" or "sample" or "row" or "index");

    public static bool Stops(string cell) => cell.ToUpperInvariant() is "STOP" or "END";

    private static bool IsStatus(string cell) =>
        Stops(cell) || cell.ToUpperInvariant() is "START" or "BEGIN" or "POINT" or "STATE";

    public static bool IsSide(string cell) => cell.ToUpperInvariant() is "LEFT" or "RIGHT" or "L" or "R";

    // ELAN gives the start, the end and perhaps the duration, each in as many forms as were ticked. Null if not so.
    private static int? UnnamedEnd(TableLayout layout, int[] times, NumberParser numbers)
    {
        if (times.Length <= 2)
        {
            return times.Length == 2 ? times[1] : -1;
        }

        double[][] rows =
        [
            .. layout.Rows.Select(row =>
                times
                    .Select(column =>
                        numbers.TryParse(row[column], out double time)
                        || TextStamp.TryParse(row[column], out time, out _)
                            ? time
                            : double.NaN
                    )
                    .ToArray()
            ),
        ];
        int forms = times.Length / 3;
        if (times.Length % 3 == 0 && rows.All(row => Math.Abs(row[0] + row[2 * forms] - row[forms]) < 0.005))
        {
            return times[forms];
        }

        bool inForms = rows.All(row => Math.Abs(row[1] - row[0]) < 0.002 || Math.Abs((row[1] / 1000) - row[0]) < 0.002);
        return times.Length % 2 == 0 && inForms ? times[times.Length / 2] : null;
    }
}
