using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Experiments;

/// <summary>
/// The division of Sherratt (2022), section 5.1.2. One wearer's episodes, or strides, are shuffled, and each goes to at
/// most one set. The test set is drawn first, so it is the same whatever the size of the others. Within a set, rows are
/// dropped at random until every label has as many. A method that learns from unbroken sequences cannot have that, so
/// its training set keeps each label's first rows.
/// </summary>
internal sealed class BalancedSets
{
    private const double ValidationShare = 0.3;

    // The step between the thesis's windows.
    private const double WindowStepS = 0.05;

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
                ? Portions.Select(wearer, Balanced(test, double.PositiveInfinity, AtRandom), _ => true)
                : throw new InputException("No row has a label.");
    }

    public Recording[] Test { get; }

    /// <summary>Sets with this much data together, 70 to 30; null if the wearer has not enough.</summary>
    public (Recording[] Training, Recording[] Validation)? Draw(double seconds, Method method)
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

        bool takesWindows = method.Has("window_ms");
        int[][] toTrain = Balanced(training, seconds * (1 - ValidationShare), takesWindows ? ByWindows : InOrder);
        int[][] toValidate = Balanced(validation, seconds * ValidationShare, ByWindows);
        return (
            takesWindows ? Within(training, toTrain) : Portions.SelectBlind(_wearer, toTrain, _ => true),
            Within(validation, toValidate)
        );
    }

    private static IEnumerable<Place> InOrder(IEnumerable<Place> rows, SeededRandom random) => rows;

    private static IEnumerable<Place> AtRandom(IEnumerable<Place> rows, SeededRandom random) => random.Shuffled(rows);

    private IEnumerable<Place> ByWindows(IEnumerable<Place> rows, SeededRandom random)
    {
        int step = Math.Max(1, (int)Math.Round(WindowStepS * (_wearer[0].RateHz ?? 1)));
        return random.Shuffled(rows.Chunk(step)).SelectMany(window => window);
    }

    // The marked rows count. The rest of their episodes keep their labels as context, and no other episode has one.
    private Recording[] Within(List<Portion> portions, int[][] marks)
    {
        int[][] episodes = Portions.Mark(_wearer, portions.Select(portion => (portion, 0)));
        Recording[] blind =
        [
            .. _wearer.Zip(episodes, (recording, rows) =>
                recording with
                {
                    Labels = [.. recording.Labels.Select((label, row) => rows[row] < 0 ? null : label)],
                }
            ),
        ];
        return Portions.Select(blind, marks, _ => true);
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

    // Marks as many rows of each label, taking them in the given order.
    private int[][] Balanced(
        List<Portion> portions,
        double seconds,
        Func<IEnumerable<Place>, SeededRandom, IEnumerable<Place>> order
    )
    {
        var random = new SeededRandom(_seed, portions.Count);
        var byLabel = portions
            .SelectMany(portion =>
                Enumerable
                    .Range(portion.Start, portion.End - portion.Start)
                    .Select(row => new Place(portion.Recording, row))
            )
            .GroupBy(place => _wearer[place.Recording].Labels[place.Row])
            .ToList();
        double allowed = seconds / byLabel.Count / _wearer[portions[0].Recording].PeriodS;
        int rows = (int)Math.Min(byLabel.Min(label => label.Count()), Math.Ceiling(allowed));
        return Portions.Mark(
            _wearer,
            byLabel
                .SelectMany(label => order(label, random).Take(rows))
                .Select(place => (new Portion(place.Recording, "", place.Row, place.Row + 1), 0))
        );
    }

    private readonly record struct Place(int Recording, int Row);
}
