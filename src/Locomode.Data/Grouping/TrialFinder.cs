using Locomode.Data.Choices;

namespace Locomode.Data.Grouping;

/// <summary>
/// Works from a file's innermost groups outwards: like groups are trials, and groups that ran at the same time are
/// the sensors of one recording.
/// </summary>
internal sealed class TrialFinder(string path, ReadChoices choices)
{
    // Arrays this much shorter than the longest are settings, or results such as a value for each stride.
    private const int MinorLength = 20;
    private const double SlowestSensorHz = 2.5;

    // What fits nowhere is passed over if it is less than this share of the rest. Otherwise the user must choose.
    private const double MinorValues = 0.2;

    // Comparing every group with every other takes too long beyond this.
    private const int MostKinds = 500;

    private readonly bool _isAskedFor = choices.Variables is not null || choices.Groups == ReadChoices.Sensors;

    /// <summary>The blocks that are not samples of a recording.</summary>
    public List<Block> Minor { get; } = [];

    /// <summary>The blocks that could be, but have no place in time beside the others.</summary>
    public List<Block> Unplaced { get; } = [];

    /// <summary>The groups that are taken as trials for want of any sign.</summary>
    public List<string> Guessed { get; } = [];

    /// <summary>Empty if no block has samples.</summary>
    public Trial[] Find(List<Block> blocks)
    {
        if (blocks.Where(block => block.Columns.Length > 0).MaxBy(block => block.Rows) is not { } longest)
        {
            return [];
        }

        HashSet<string> usual = [.. blocks.Where(block => block.Rows > longest.Rows / MinorLength).Select(Kind)];
        var isMinor = blocks.ToLookup(block =>
            !usual.Contains(Kind(block))
            && (block.Clock is null || !(block.IsEvents || _isAskedFor || block.Clock.RateHz >= SlowestSensorHz))
        );
        Minor.AddRange(isMinor[true]);
        var whole = Resolve("", [.. isMinor[false]], 0);
        var largestFirst = isMinor[false].OrderByDescending(block => block.Values);
        return !whole.IsAmbiguous
            ? [.. whole.Trials.Where(trial => trial.Main.Values > 0)]
            : throw new InputException(
                $"{path}: these are neither trials of one kind nor sensors with a place in time: "
                    + $"{Names.List(largestFirst.Select(block => block.Summary), 8)}. "
                    + "Choose with --variables; 'locomode inspect' lists all that the file holds."
            );

        static string Kind(Block block) => string.Join('/', block.Columns.Select(column => column.NameInTrial));
    }

    // So that trial2 comes before trial10, however the file lists them.
    private static IEnumerable<Part> InOrder(List<Part> parts) =>
        parts.DistinctBy(part => GroupNames.Numbered(part.Name).Stem).Count() == 1
            ? parts.OrderBy(part => Names.AsNumber(GroupNames.Numbered(part.Name).Number))
            : parts;

    private Part Resolve(string name, List<Block> blocks, int depth)
    {
        List<Part> parts =
        [
            .. blocks
                .Where(block => block.Group.Length == depth)
                .Select(block => new Part(block.Tag, [new Trial([], [block])])),
            .. blocks
                .Where(block => block.Group.Length > depth)
                .GroupBy(block => block.Group[depth])
                .Select(group =>
                    Resolve(GroupNames.IsIndex(group.Key) ? name + group.Key : group.Key, [.. group], depth + 1)
                ),
        ];
        List<Part> different =
        [
            .. Kinds(parts).SelectMany(like => like.Count > 1 && AreTrials(like, name) ? [AsTrials(like)] : like),
        ];
        var whole = different.Count == 1 ? different[0] : AsSensors(different);
        return new Part(name, whole.Trials) { IsGroup = true, IsAmbiguous = whole.IsAmbiguous };
    }

    private List<List<Part>> Kinds(List<Part> parts)
    {
        List<List<Part>> kinds = [];
        foreach (var part in parts)
        {
            if (kinds.Find(kind => kind[0].IsLike(part)) is { } same)
            {
                same.Add(part);
            }
            else
            {
                kinds.Add(
                    kinds.Count < MostKinds
                        ? [part]
                        : throw new InputException(
                            $"{path}: one group holds over {MostKinds} different things. Choose with --variables."
                        )
                );
            }
        }

        return kinds;
    }

    private static Part AsTrials(List<Part> like) =>
        new("", [.. InOrder(like).SelectMany(part => part.AsTrials())])
        {
            IsAmbiguous = like.Exists(part => part.IsAmbiguous),
        };

    private bool AreTrials(List<Part> like, string group)
    {
        if (choices.Groups is not null)
        {
            return choices.Groups == ReadChoices.Trials || !like.TrueForAll(part => like[0].Fits(part, true));
        }

        if (like.Exists(part => GroupNames.IsTrial(part.Name)) || !like.TrueForAll(part => like[0].Fits(part, false)))
        {
            return true;
        }

        // The items of a list called acc are trials of acc, but those of a list called imus are sensors.
        bool areItems =
            group.Length > 0
            && like.TrueForAll(part => GroupNames.Numbered(part.Name).Stem == GroupNames.Numbered(group).Stem);
        if (GroupNames.IsDevice(group) || (!areItems && like.Exists(part => GroupNames.IsSensor(part.Name))))
        {
            return false;
        }

        // Trials' clocks each start from nothing, or follow each other. Only sensors share a stretch of a running one.
        double[] startsS = [.. like.Select(part => part.Clock?.StartS ?? 0)];
        bool shareClock = startsS.Min() > 1000 || (startsS.Min() > 1 && startsS.Distinct().Count() > 1);
        bool areColumns = like.TrueForAll(part =>
            part.Main.Clock is null
            && part.Main.Rows == like[0].Main.Rows
            && GroupNames.Numbered(part.Name).Number.Length == 0
        );
        if (shareClock || areColumns)
        {
            return false;
        }

        Guessed.AddRange(areItems ? [] : like.Select(part => part.Name));
        return true;
    }

    private Part AsSensors(List<Part> parts)
    {
        var main = parts.MaxBy(part => (!part.Main.IsOnRequest, part.Values))!;
        var whole = main.AsSensor();
        bool isAmbiguous = main.IsAmbiguous;

        // A part with no clock may take that of one of its length, so the clocks come first.
        foreach (var part in parts.Where(part => !ReferenceEquals(part, main)).OrderBy(part => part.Main.Clock is null))
        {
            if (whole.Fits(part, _isAskedFor))
            {
                whole = whole.Beside(part.AsSensor());
            }
            else if (
                part.Values < MinorValues * main.Values
                || (main.Main.Clock is not null && part.Blocks.All(block => block.Clock is null))
            )
            {
                Unplaced.AddRange(part.Blocks);
            }
            else
            {
                isAmbiguous = true;
            }
        }

        // The file's own order is kept, since it is the order of the channels.
        var order = parts
            .SelectMany(part => part.Blocks)
            .Index()
            .ToDictionary(block => block.Item.Arrays, block => block.Index);
        return new Part(
            "",
            [
                .. whole.Trials.Select(trial =>
                    trial with
                    {
                        Blocks = [.. trial.Blocks.OrderBy(block => order[block.Arrays])],
                    }
                ),
            ]
        )
        {
            IsAmbiguous = isAmbiguous,
        };
    }
}
