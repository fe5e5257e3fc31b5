using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Grouping;

/// <summary>Sorts a file's arrays into blocks: those of one length in one group, whichever way a matrix lies.</summary>
internal sealed class BlockFinder(string path, Details details, ReadPlan plan)
{
    private readonly OutputChoice[] _outputs = plan.Outputs;
    private int _columns;

    /// <summary>The arrays that look like samples and cannot be read, each with the reason.</summary>
    public List<string> Unread { get; } = [];

    public List<Block> Find(IEnumerable<NamedArray> arrays)
    {
        var candidates = arrays.Where(array => !array.IsAttribute).ToLookup(array => array.Unreadable is null);
        Unread.AddRange(candidates[false].Select(array => $"{array.FullName} ({array.Unreadable})"));
        var groups = candidates[true]
            .Where(array => array.Count > 1)
            .GroupBy(array => Details.Key(array.Path[..^1]))
            .Select(group => Oriented([.. group]))
            .ToList();
        HashSet<NamedArray?> lists =
        [
            .. groups
                .SelectMany(group => group)
                .Where(one => one.Width > 1)
                .Select(one => details.ColumnNames(one.Array, one.Width)),
        ];
        List<Block> blocks =
        [
            .. groups.SelectMany(group => Blocks([.. group.Where(series => !lists.Contains(series.Array))])),
        ];
        BlockClock[] clocks =
        [
            .. blocks.OrderByDescending(block => block.Rows).Select(block => block.Clock).OfType<BlockClock>(),
        ];
        foreach (var clock in clocks.Skip(1))
        {
            clock.Follow(clocks[0]);
        }

        return blocks;
    }

    // The start that all the names share, if it ends between words, as "trial1_" or "imu_" does; or else such an end.
    private static string Affix(string[] names)
    {
        string[][] words = [.. names.Select(name => name.Split('_'))];
        return words.Any(name => name.Length < 2) ? ""
            : words.All(name => name[0] == words[0][0]) ? $"{words[0][0]}_"
            : words.All(name => name[^1] == words[0][^1]) ? $"_{words[0][^1]}"
            : "";
    }

    private List<Series> Oriented(List<NamedArray> group)
    {
        HashSet<int> clockLengths =
        [
            .. group
                .Where(array => array.Shape.Count(length => length > 1) == 1 && BlockClock.IsNamedLikeOne(array.Name))
                .Select(array => array.Shape.Max()),
        ];
        List<Series> all = [.. group.Select(array => Series.Of(array, clockLengths))];
        HashSet<int> lengths = [.. all.Where(series => !IsCube(series)).Select(series => series.Rows)];
        // Windows that are stacked have no clock, and what is as long as their stack has a value for each window.
        Series[] stacks =
        [
            .. all.Where(series =>
                IsCube(series)
                && series.Array.Count <= Limits.Values
                && !clockLengths.Contains(series.Rows)
                && (series.IsStackOfWindows() || HasLabelForEach(series))
            ),
        ];
        var byReason = all.ToLookup(series =>
            series.Array.Count > Limits.Values ? "over 268 million values"
            : stacks.Contains(series) ? "windows, not one run of samples"
            : stacks.Any(stack => stack.Array.Shape.Contains(series.Rows)) ? "it goes with the windows"
            : series.Width > Limits.Columns ? $"over {Limits.Columns} columns"
            : IsCube(series) && !lengths.Contains(series.Rows) && plan.Choices.Variables is null ? "over two dimensions"
            : null
        );
        Unread.AddRange(
            byReason
                .Where(reason => reason.Key is not null)
                .SelectMany(reason =>
                    reason.Select(series => $"{series.Array.FullName} ({series.Array.Size}: {reason.Key})")
                )
        );
        return [.. byReason[null]];

        bool HasLabelForEach(Series cube) =>
            all.Exists(other =>
                other.Width == 1
                && other.Rows != cube.Rows
                && other.Rows == cube.Array.Shape[0]
                && (other.Name is "y" or "Y" || IsLabel(other.Name))
            );

        static bool IsCube(Series series) => series.Array.Shape.Count(length => length > 1) > 2;
    }

    private IEnumerable<Block> Blocks(List<Series> group)
    {
        // data1 and data2 are apart even if two of them happen to be of one length; imu1 and imu2 need not be.
        HashSet<string> apart =
        [
            .. group
                .Where(series => series.Array is { IsInTable: false, Text: null })
                .Where(series => GroupNames.Numbered(series.Name).Number.Length > 0)
                .GroupBy(series => GroupNames.Numbered(series.Name).Stem)
                .Where(family => family.Count() > 1 && AreApart(family.Key, [.. family], group))
                .Select(family => family.Key),
        ];
        var buckets = group
            .GroupBy(series =>
                (
                    series.Rows,
                    Number: GroupNames.Numbered(series.Name) is var (stem, number) && apart.Contains(stem) ? number
                    : IsWholeTrial(series) ? series.Name
                    : ""
                )
            )
            .ToList();
        return buckets.Select(bucket => Build([.. bucket], buckets.Count > 1));
    }

    // A matrix such as walking or stairs, which is no quantity.
    private static bool IsWholeTrial(Series series) =>
        series is { Width: > 4, Array.IsInTable: false }
        && GroupNames.IsTrial(series.Name)
        && !GroupNames.IsSensor(series.Name)
        && GroupNames.Numbered(series.Name).Number.Length == 0
        && Names.Words(series.Name).Length == 1;

    private bool AreApart(string stem, Series[] family, List<Series> group) =>
        plan.Choices.Groups is string asked
            ? asked == ReadChoices.Trials || family.Any(series => series.Rows != family[0].Rows)
            : GroupNames.IsTrial(stem)
                || family.Any(series => series.Rows != family[0].Rows)
                || (GroupNames.IsIndex(family[0].Array.Name) && !GroupNames.IsDevice(stem))
                || (
                    GroupNames.IsGeneric(stem)
                    && family[0].Width > 1
                    && group.Count(series => series.Rows == family[0].Rows) == family.Length
                );

    private Block Build(List<Series> members, bool hasNeighbours)
    {
        if ((_columns += members.Sum(series => series.Width)) > Limits.Arrays)
        {
            throw new InputException($"{path}: it holds over {Limits.Arrays} columns. Choose with --variables.");
        }

        string[] names = [.. members.Select(series => series.Name)];
        string affix = members.Count > 1 ? Affix(names) : "";
        bool shareNumber =
            names.Select(name => GroupNames.Numbered(name).Number).Distinct().ToArray() is [{ Length: > 0 }];
        string InTrial(string name) =>
            !hasNeighbours ? name
            : affix.EndsWith('_') ? name[affix.Length..]
            : affix.Length > 0 ? name[..^affix.Length]
            : shareNumber ? GroupNames.Numbered(name).Stem
            : name;

        bool isLoneMatrix = members is [{ Width: > 1, Array.IsInTable: false }];
        List<BlockColumn> columns =
        [
            .. members.SelectMany(series => Columns(series, InTrial(series.Name), isLoneMatrix)),
        ];
        columns = WithGivenNames(columns);
        int rows = members[0].Rows;
        int? clock =
            members.Find(series => series.Array.IsClock) is { } stated && plan.Choices.TimeColumn is null
                ? members.TakeWhile(series => series != stated).Sum(series => series.Width)
                : BlockClock.Find(
                    [.. columns.Select(column => column.Column)],
                    rows,
                    isLoneMatrix && columns[0].IsNameless && rows > 20,
                    plan.Choices
                );
        return new Block(members[0].Array.Path[..^1], rows, [.. columns.Where((_, index) => index != clock)])
        {
            Tag =
                !hasNeighbours ? ""
                : affix.Length > 0 ? affix.Trim('_')
                : members.MaxBy(series => (series.Width, !BlockClock.IsNamedLikeOne(series.Name)))!.Name,
            Arrays = [.. members.Select(series => series.Array.Name)],
            Clock = clock is int index ? new BlockClock(columns[index].Column, rows, path, plan.Choices) : null,
            Rate = details.Rate([.. members.Select(series => series.Array)]),
            IsOnRequest = members.TrueForAll(series => series.Array.IsOnRequest) && plan.Choices.Variables is null,
        };
    }

    private IEnumerable<BlockColumn> Columns(Series series, string nameInTrial, bool isLoneMatrix)
    {
        var list =
            series.Width > 1 ? details.ColumnNames(series.Array, series.Width) : details.ColumnName(series.Array);
        string[]? listed = list is null ? null : Details.NamesIn(list);
        string[] path = series.Array.Path;

        // In imu/data, the group has the name. Octave's HDF5 files keep every variable so.
        bool goesByGroup =
            GroupNames.IsGeneric(series.Name)
            && path.Length > 1
            && (series.Name == "value" || GroupNames.IsSensor(path[^2]));
        string name = goesByGroup ? path[^2] : series.Name;
        nameInTrial = goesByGroup ? name : nameInTrial;
        bool isAnonymous = isLoneMatrix && (series.Width > 4 || GroupNames.IsGeneric(name) || GroupNames.IsTrial(name));
        for (int index = 0; index < series.Width; index++)
        {
            string? own = listed?[index] is { Length: > 0 } given ? given : null;
            string anonymous = $"column_{index + 1}";
            string full = own ?? (path is ["array"] ? anonymous : series.ColumnName(name, index));
            yield return new BlockColumn(
                series.Column(full, index),
                own ?? (isAnonymous && !GroupNames.IsSensor(name) ? anonymous : series.ColumnName(nameInTrial, index))
            )
            {
                IsNameless = own is null && series.Width > 1 && (series.Width != 3 || isLoneMatrix),
                IsLabelLike = series.Array.Text is not null || IsLabel(full),
            };
        }
    }

    private bool IsLabel(string name) =>
        ColumnVocabulary.IsLabel(name)
        || _outputs.Any(output => output.Kind == OutputKind.Label && Names.Comparer.Equals(name, output.Name));

    private List<BlockColumn> WithGivenNames(List<BlockColumn> columns)
    {
        if (plan.Choices.ColumnNames is not { } given || columns.Count(column => column.IsNameless) != given.Length)
        {
            return columns;
        }

        var names = new Queue<string>(given);
        return columns.ConvertAll(column =>
            column.IsNameless && names.Dequeue() is var name
                ? new BlockColumn(column.Column with { Name = name }, name) { IsLabelLike = IsLabel(name) }
                : column
        );
    }
}
