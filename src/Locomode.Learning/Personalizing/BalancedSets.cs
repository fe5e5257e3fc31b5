using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Splits;

namespace Locomode.Learning.Personalizing;

/// <summary>
/// The division of Sherratt (2022), section 5.1.2. One wearer's episodes, or strides, are shuffled, and each goes to at
/// most one set. The test set is drawn first, so it is the same whatever the size of the others. Within a set, rows are
/// dropped at random until every label has as many.
/// </summary>
internal sealed class BalancedSets
{
    private const double ValidationShare = 0.3;

    private readonly IReadOnlyList<Recording> _wearer;
    private readonly List<Portion[]> _pools = [];
    private readonly int _seed;

    public BalancedSets(IReadOnlyList<Recording> wearer, string? firstPhase, int seed)
    {
        _wearer = wearer;
        _seed = seed;
        var random = new SeededRandom(seed);
        List<Portion> test = [];
        foreach (var kind in Portions.Of(wearer, firstPhase).GroupBy(portion => portion.Kind).Select(random.Shuffled))
        {
            if (kind.Length < 3)
            {
                throw new InputException(
                    $"'{kind[0].Kind}' has {kind.Length} episodes, and training, validation and test "
                        + "each need their own. "
                        + "Record more, or drop that label in locomode.yaml."
                );
            }

            test.AddRange(kind[..(kind.Length / 3)]);
            _pools.Add(kind[(kind.Length / 3)..]);
        }

        Test =
            _pools.Count > 0
                ? Balanced(test, double.PositiveInfinity)
                : throw new InputException("No row has a label.");
    }

    public Recording[] Test { get; }

    /// <summary>Sets with this much data together, 70 to 30; null if the wearer has not enough.</summary>
    public (Recording[] Training, Recording[] Validation)? Draw(double seconds)
    {
        double eachKindS = seconds / _pools.Count;
        List<Portion> training = [];
        List<Portion> validation = [];
        foreach (var pool in _pools)
        {
            var left = new Queue<Portion>(pool);
            if (
                !Take(left, eachKindS * (1 - ValidationShare), training)
                || !Take(left, eachKindS * ValidationShare, validation)
            )
            {
                return null;
            }
        }

        return (
            Balanced(training, seconds * (1 - ValidationShare), blind: true),
            Balanced(validation, seconds * ValidationShare)
        );
    }

    private bool Take(Queue<Portion> pool, double seconds, List<Portion> set)
    {
        while (seconds > 0 && pool.TryDequeue(out var portion))
        {
            set.Add(portion);
            seconds -= (portion.End - portion.Start) * _wearer[portion.Recording].PeriodS;
        }

        return seconds <= 0;
    }

    // To train on, a label keeps its first rows instead of random ones: whole episodes, and then part of one.
    private Recording[] Balanced(List<Portion> portions, double seconds, bool blind = false)
    {
        var random = new SeededRandom(_seed, portions.Count);
        var byLabel = portions
            .SelectMany(portion =>
                Enumerable
                    .Range(portion.Start, portion.End - portion.Start)
                    .Select(row => (portion.Recording, Row: row))
            )
            .GroupBy(place => _wearer[place.Recording].Labels[place.Row])
            .ToList();
        double allowed = seconds / byLabel.Count / _wearer[portions[0].Recording].PeriodS;
        int rows = (int)Math.Min(byLabel.Min(label => label.Count()), Math.Ceiling(allowed));
        int[][] marks = Portions.Mark(
            _wearer,
            byLabel
                .SelectMany(label => (blind ? [.. label] : random.Shuffled(label)).Take(rows))
                .Select(place => (new Portion(place.Recording, "", place.Row, place.Row + 1), 0))
        );
        return blind ? Portions.SelectBlind(_wearer, marks, _ => true) : Portions.Select(_wearer, marks, _ => true);
    }
}
