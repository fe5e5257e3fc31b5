using Locomode.Data;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>A way to fit a model to one wearer, from chapter 5 of Sherratt (2022).</summary>
/// <param name="Name">As --strategy takes it.</param>
/// <param name="Trains">
/// For fine-tuning: whether a layer is trained, given whether it is the last. Null for training a new model.
/// </param>
internal sealed record Strategy(string Name, Func<bool, bool>? Trains = null)
{
    public static Strategy Finetune { get; } = new("finetune", _ => true);

    public static Strategy Supplement { get; } = new("supplement");

    public static Strategy Own { get; } = new("own");

    public static IReadOnlyList<Strategy> All { get; } =
    [
        Finetune,
        new("finetune-last", isLast => isLast),
        new("finetune-all-but-last", isLast => !isLast),
        Supplement,
        Own,
    ];

    public static Strategy Find(string name) =>
        All.FirstOrDefault(strategy => Names.Comparer.Equals(strategy.Name, name))
        ?? throw new UsageException(
            $"There is no strategy '{name}'. The strategies are {Names.List(All.Select(strategy => strategy.Name))}."
        );

    /// <summary>The strategies that a method can do, best first.</summary>
    public static Strategy[] For(Method method, bool hasSource) =>
        [
            .. All.Where(strategy =>
                (strategy.Trains is null || method is IFinetunable) && (strategy != Supplement || hasSource)
            ),
        ];

    public void Check(Method method, bool hasSource)
    {
        if (Trains is not null && method is not IFinetunable)
        {
            throw new InputException(
                $"A {method.Name} model cannot do the strategy {Name}. It can do supplement, with --source, and own."
            );
        }

        if (this == Supplement && !hasSource)
        {
            throw new UsageException(
                "The strategy supplement needs other people's recordings. Give them with --source."
            );
        }
    }
}
