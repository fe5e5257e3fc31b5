using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Experiments.Splits;

/// <summary>A way to divide recordings into training and test sides.</summary>
/// <param name="Name">As --split takes it.</param>
/// <param name="Meaning">What its scores say, in a sentence.</param>
/// <param name="Caution">Why its scores overstate what a device will do, if they do.</param>
internal sealed record Protocol(string Name, string Meaning, string? Caution = null)
{
    private const int UsualFolds = 5;

    // The step between the windows of Shen et al. and of Sherratt. That of Beil et al. is 10 ms.
    private const double WindowStepS = 0.05;

    private const string SegmentsCaution =
        "These scores overstate what a device will do: it is not told the boundaries, and cannot wait for the end.";

    public static Protocol Subject { get; } = new("subject", "Each person is scored by a model that never saw them.");

    public static Protocol Within { get; } =
        new(
            "within",
            "Each person has their own model, scored on episodes or strides that it was not trained on. "
                + "It says nothing about new people."
        );

    public static Protocol Pooled { get; } =
        new(
            "pooled",
            "One model for everyone, scored on episodes or strides that it was not trained on. "
                + "It says nothing about new people."
        );

    public static Protocol Windows { get; } =
        new(
            "windows",
            "Everyone's windows are shuffled into the folds.",
            "These scores overstate what a device will do: each scored window overlaps windows that were trained on."
        );

    public static Protocol Segments { get; } = Cut("segments", Pooled);

    public static IReadOnlyList<Protocol> All { get; } =
    [Subject, Within, Pooled, Windows, Segments, Cut("segments-within", Within), Cut("segments-subject", Subject)];

    public bool CutsSegments => Uncut is not null;

    public bool LeavesPeopleOut => (Uncut ?? this) == Subject;

    // For a protocol that cuts out segments, the one whose folds it takes.
    private Protocol? Uncut { get; init; }

    public static Protocol Find(string name) =>
        All.FirstOrDefault(protocol => Names.Comparer.Equals(protocol.Name, name))
        ?? throw new UsageException(
            $"There is no split '{name}'. The splits are {Names.List(All.Select(protocol => protocol.Name))}."
        );

    public List<Fold> Folds(IReadOnlyList<Recording> recordings, int? count, int seed)
    {
        if (Uncut is not null)
        {
            return Uncut.Folds(recordings, count, seed);
        }

        if (this == Subject)
        {
            return BySubject(recordings, count);
        }

        int folds = count ?? UsualFolds;
        var random = new SeededRandom(seed, folds);
        if (this == Windows)
        {
            return ByRow(
                recordings,
                [.. recordings.Select(recording => ShuffledWindows(recording, folds, random))],
                folds
            );
        }

        int[][] dealt = Portions.Deal(recordings, folds, random);
        return this == Within
            ?
            [
                .. recordings
                    .Zip(dealt)
                    .GroupBy(pair => pair.First.Subject)
                    .SelectMany(subject =>
                        ByRow([.. subject.Select(pair => pair.First)], [.. subject.Select(pair => pair.Second)], folds)
                    ),
            ]
            : ByRow(recordings, dealt, folds);
    }

    private static Protocol Cut(string name, Protocol uncut) =>
        new(
            name,
            $"As {uncut.Name}, but each episode is cut out at its true boundaries and gets one decision.",
            SegmentsCaution
        )
        {
            Uncut = uncut,
        };

    private static List<Fold> BySubject(IReadOnlyList<Recording> recordings, int? count)
    {
        string[] subjects = recordings.Subjects();
        int folds = count ?? subjects.Length;
        if (subjects.Length < 2)
        {
            throw new InputException(
                $"There is only one person, '{subjects[0]}', so no one can be left out. "
                    + "Put each person in a folder of their own, or use --split within."
            );
        }

        if (folds > subjects.Length)
        {
            throw new InputException(
                $"There are {subjects.Length} people, too few for {folds} folds. Give fewer --folds."
            );
        }

        var byFold = recordings.ToLookup(recording => Array.IndexOf(subjects, recording.Subject) % folds);
        return
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => new Fold(fold, [.. recordings.Except(byFold[fold])], [.. byFold[fold]])),
        ];
    }

    private static int[] ShuffledWindows(Recording recording, int folds, SeededRandom random)
    {
        int rows = Math.Max(1, (int)Math.Round(WindowStepS * (recording.RateHz ?? 1)));
        return
        [
            .. recording.TimesS.Chunk(rows).SelectMany(step => Enumerable.Repeat(random.Below(folds), step.Length)),
        ];
    }

    // Both sides keep all the samples, as context; they differ in whose labels count. The papers label their windows
    // before they shuffle them, so there the training side needs whole episodes, and guesses the labels that it lacks.
    private List<Fold> ByRow(IReadOnlyList<Recording> recordings, int[][] rowFolds, int folds)
    {
        List<Fold> filled =
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => new Fold(
                    fold,
                    this == Windows
                        ? Portions.SelectBridged(recordings, rowFolds, other => other != fold)
                        : Portions.SelectBlind(recordings, rowFolds, other => other != fold),
                    Portions.Select(recordings, rowFolds, other => other == fold)
                ))
                .Where(fold => fold.Test.Length > 0 && fold.Training.Length > 0),
        ];
        return filled.Count > 0
            ? filled
            : throw new InputException(
                $"There is only one episode of {Names.List(recordings.Subjects())}, so none can be "
                    + "held out. Record more, or use --split subject."
            );
    }
}
