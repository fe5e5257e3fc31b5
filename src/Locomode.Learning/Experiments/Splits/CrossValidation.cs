using System.Diagnostics;
using Locomode.Data;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Learning.Scoring.Given;

namespace Locomode.Learning.Experiments.Splits;

/// <summary>One method's results over the folds of a protocol. A user's own has no settings, size or times.</summary>
internal sealed record CrossValidation(string Method, IReadOnlyDictionary<string, string> Settings, FoldResult[] Folds)
{
    public Evaluation Evaluation { get; } = Evaluation.Sum(Folds.Select(fold => fold.Evaluation));

    public int? Parameters => Folds.Max(fold => fold.Parameters);

    public double? MicrosecondsPerDecision => Folds.Min(fold => fold.MicrosecondsPerDecision);

    public double? TrainingS => Folds.Average(fold => fold.TrainingS);

    public Rival Rival => Rival.Of(Method, Evaluation);

    public static Comparison? Compare(IEnumerable<CrossValidation> results) =>
        Comparison.Of(results.Select(result => result.Rival));

    public static CrossValidation Run(
        List<Fold> folds,
        Protocol protocol,
        Settings settings,
        Rules rules,
        TrainingRun run,
        Action<Playback>? observe = null,
        WatchStore? watches = null
    ) =>
        new(
            settings.Method.Name,
            settings.Values,
            [
                .. folds.Select(
                    (fold, i) => RunFold(fold, protocol, settings, rules, run.PartOf(i, folds.Count), observe, watches)
                ),
            ]
        );

    /// <summary>Scores out-of-fold decisions that were made elsewhere, in a file for each recording.</summary>
    public static CrossValidation OfDecisions(
        string method,
        List<Fold> folds,
        DecisionFile[] files,
        Rules rules,
        TrainingRun run,
        Action<Playback>? observe
    )
    {
        return new(method, new Dictionary<string, string>(), [.. folds.Select(Score)]);

        FoldResult Score(Fold fold)
        {
            DecisionFile[] own = [.. files.Where(file => fold.Test.Contains(file.Recordings[0]))];
            return new(fold.Number, new GivenDecisions(fold.Training, rules, run.Warn).Score(own, run, observe));
        }
    }

    public static FoldResult RunFold(
        Fold fold,
        Protocol protocol,
        Settings settings,
        Rules rules,
        TrainingRun run,
        Action<Playback>? observe = null,
        WatchStore? watches = null
    )
    {
        if (protocol.CutsSegments)
        {
            if (settings.Values.GetValueOrDefault(SegmentFeatures.Setting) == "auto")
            {
                settings = new Settings(
                    settings.Method,
                    [.. settings.Values, new(SegmentFeatures.Setting, "segments")]
                );
            }

            // Cut segments no longer show their order, so it is noted first.
            rules = rules.WithPhases(rules.PhasesIn(fold.Training));
            fold = fold with
            {
                Training = [.. fold.Training.Select(Portions.CutApart)],
                Test = [.. fold.Test.Select(Portions.CutApart)],
            };
        }

        string[] learned = [.. fold.Training.IncludedLabels()];
        string[] unlearned = [.. fold.Test.IncludedLabels().Except(learned)];
        long start = Stopwatch.GetTimestamp();
        Model model;
        try
        {
            model = Trainer.Train(fold.Training, settings, rules, run, watches);
        }
        catch (InputException failure) when (failure is not UsageException)
        {
            bool lacksLabels = !protocol.LeavesPeopleOut && unlearned.Length > 0 && learned.Length < 2;
            string cause = lacksLabels
                ? $"every episode of {Names.List(unlearned)} is held out, which leaves too little to learn from. "
                    + "Record each label at least twice."
                : failure.Message;
            throw new InputException($"In the fold that scores {Names.List(fold.Test.Subjects())}: {cause}", failure);
        }

        double trainingS = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (unlearned.Length > 0)
        {
            run.Warn($"a fold's training side lacks {Names.List(unlearned)}, so those samples count as wrong");
        }

        var evaluation = protocol.CutsSegments
            ? new Evaluation(run.Map(fold.Test.Length, index => ScoreSegments(model, fold.Test[index], observe)))
            : Evaluation.Of(model, fold.Test, run, observe);
        return new FoldResult(
            fold.Number,
            evaluation,
            model.Parts.Pipeline.ParameterCount,
            trainingS,
            Time(model, fold.Test[0])
        );
    }

    private static Evaluation.Entry ScoreSegments(Model model, Recording recording, Action<Playback>? observe)
    {
        var (playback, segments) = new OfflinePath(model, recording).BySegment();
        observe?.Invoke(playback);
        var tally = Scorer.Score(playback);
        tally.Segments = segments;

        // A cut segment has no change in it.
        tally.Transitions = null;
        return new Evaluation.Entry(recording.Subject, recording.Side, tally);
    }

    // Only the samples on which the stages ran count, so that a long hop does not flatter a slow method.
    private static double Time(Model model, Recording recording)
    {
        var recognizer = Recognizer.ForMendedValues(model);
        List<double> microseconds = [];
        for (int row = 0; row < Math.Min(recording.Rows, 1000); row++)
        {
            long start = Stopwatch.GetTimestamp();
            recognizer.Step(recording.TimesS[row], recording.Sample(row));
            double elapsed = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
            if (recognizer.Scored)
            {
                microseconds.Add(elapsed);
            }
        }

        return Quantile.Median(microseconds) ?? 0;
    }
}

/// <summary>How one fold's model did, and what it cost.</summary>
internal sealed record FoldResult(
    int Number,
    Evaluation Evaluation,
    int? Parameters = null,
    double? TrainingS = null,
    double? MicrosecondsPerDecision = null
);
