namespace Locomode.Data.Grouping;

/// <summary>What one group of a file, or one block in it, comes to: one trial or several.</summary>
/// <param name="Name">The group's name or the block's tag.</param>
/// <param name="Trials">Its trials.</param>
internal sealed record Part(string Name, Trial[] Trials)
{
    /// <summary>
    /// Whether it is a group, whose name then goes before its channels' names where they would clash.
    /// </summary>
    public bool IsGroup { get; init; }

    /// <summary>Whether its arrays could not be made into recordings. That matters only if it is to be read.</summary>
    public bool IsAmbiguous { get; init; }

    public IEnumerable<Block> Blocks => Trials.SelectMany(trial => trial.Blocks);

    public double Values => Blocks.Sum(block => block.Values);

    public Block Main => Trials[0].Main;

    public BlockClock? Clock => Trials[0].ClockOf(Main);

    private HashSet<string> Columns =>
        field ??= [
            .. Trials[0]
                .Blocks.SelectMany(block => block.Columns.Select(column => $"{block.Sensor}/{column.NameInTrial}")),
        ];

    /// <summary>Whether it holds mostly the same channels as another, at about the same rate.</summary>
    public bool IsLike(Part other)
    {
        int shared = Columns.Count(other.Columns.Contains);
        bool areNumbered =
            GroupNames.IsTrial(Name) && GroupNames.Numbered(Name).Stem == GroupNames.Numbered(other.Name).Stem;
        return areNumbered
            ? shared > 0
            : 2 * shared > Math.Max(Columns.Count, other.Columns.Count)
                && !(Math.Abs((Main.RateHz / other.Main.RateHz) - 1 ?? 0) > 0.2 && !GroupNames.IsTrial(Name));
    }

    /// <summary>
    /// Whether each of its trials has a place for the same trial of another part, or for its only one.
    /// </summary>
    public bool Fits(Part other, bool isAskedFor) =>
        !other.IsAmbiguous
        && (other.Trials.Length == Trials.Length || other is { Trials: [{ Blocks: [{ Columns: [] }] }] })
        && Trials
            .Index()
            .All(trial =>
                other.TrialAt(trial.Index) is var beside
                && beside.Blocks.All(block => trial.Item.Fits(block with { Clock = beside.ClockOf(block) }, isAskedFor))
            );

    /// <summary>Its trials with the blocks of another part's beside their own.</summary>
    public Part Beside(Part other) =>
        new(
            Name,
            [
                .. Trials.Select(
                    (trial, index) => trial with { Blocks = [.. trial.Blocks, .. other.TrialAt(index).Blocks] }
                ),
            ]
        )
        {
            IsAmbiguous = IsAmbiguous,
        };

    /// <summary>The same with its name before that of each of its sensors.</summary>
    public Part AsSensor() =>
        !IsGroup
            ? this
            : new Part(Name, [.. Trials.Select(trial => trial with { Blocks = [.. trial.Blocks.Select(Prefixed)] })])
            {
                IsAmbiguous = IsAmbiguous,
            };

    /// <summary>
    /// Its trials with its name before theirs, and their columns under the names that all trials share.
    /// </summary>
    public IEnumerable<Trial> AsTrials() =>
        Trials.Select(trial => new Trial(
            [Name, .. trial.Levels],
            IsGroup ? trial.Blocks : [.. trial.Blocks.Select(WithNamesInTrial)]
        ));

    private static Block WithNamesInTrial(Block block) =>
        block with
        {
            Columns =
            [
                .. block.Columns.Select(column =>
                    column with
                    {
                        Column = column.Column with { Name = column.NameInTrial },
                    }
                ),
            ],
        };

    private Trial TrialAt(int index) => Trials[Trials.Length == 1 ? 0 : index];

    private Block Prefixed(Block block) =>
        block.Sensor.StartsWith(Name, StringComparison.Ordinal)
            ? block
            : block with
            {
                Sensor = $"{Name}_{block.Sensor}".TrimEnd('_'),
            };
}
