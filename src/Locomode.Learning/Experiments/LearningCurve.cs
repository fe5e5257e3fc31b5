using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments;

/// <summary>Accuracy against the amount of data, with each point measured several times.</summary>
/// <param name="Unit">What the amounts count: seconds or people.</param>
/// <param name="Points">Every measurement.</param>
internal sealed record LearningCurve(string Unit, List<LearningCurve.Point> Points)
{
    public string Meaning =>
        Unit == "people"
            ? "Accuracy on people left out, with its deviation over folds."
            : "Accuracy on the wearer's test episodes, with every label alike, and its deviation over repeats.";

    /// <summary>For each amount and series, in order: the mean over repeats and their standard deviation.</summary>
    public IEnumerable<(
        double Amount,
        string Series,
        double Mean,
        double? Spread,
        double? Validation,
        int Runs
    )> Summary =>
        Points
            .GroupBy(point => (point.Amount, point.Series))
            .OrderBy(same => same.Key.Amount)
            .Select(same =>
                (
                    same.Key.Amount,
                    same.Key.Series,
                    same.Average(point => point.Accuracy),
                    Evaluation.Deviation(same.Select(point => (double?)point.Accuracy)),
                    same.Average(point => point.Validation),
                    same.Count()
                )
            );

    /// <summary>
    /// The general model and each adaptation, on balanced test episodes, by seconds of the wearer's data.
    /// </summary>
    public static LearningCurve BySeconds(
        Adaptation[] adaptations,
        IReadOnlyList<Recording> wearer,
        double[] amounts,
        int repeats,
        TrainingRun run
    )
    {
        var general = adaptations[0].General;
        List<Point> points = [];
        foreach (int repeat in Enumerable.Range(0, repeats))
        {
            var sets = new BalancedSets(wearer, general.FirstPhase, run.Seed + repeat);
            double generalAccuracy = Accuracy(general, sets.Test, run);
            foreach (var (index, seconds) in amounts.Index())
            {
                if (sets.Draw(seconds, adaptations[0].Settings.Method) is not var (training, validation))
                {
                    run.Warn(
                        FormattableString.Invariant(
                            $"beside a test set, the wearer does not always have {seconds} s with every label alike"
                        )
                    );
                    continue;
                }

                points.Add(new Point(seconds, "general", generalAccuracy, Accuracy(general, validation, run)));
                var part = run.PartOf((repeat * amounts.Length) + index, repeats * amounts.Length) with
                {
                    Seed = run.Seed + repeat,
                };
                foreach (var (number, adaptation) in adaptations.Index())
                {
                    var model = adaptation
                        .StoppingOn(validation)
                        .Apply(training, part.PartOf(number, adaptations.Length) with { Warn = _ => { } });
                    points.Add(
                        new Point(
                            seconds,
                            adaptation.Strategy.Name,
                            Accuracy(model, sets.Test, run),
                            Accuracy(model, validation, run)
                        )
                    );
                }
            }
        }

        return points.Count > 0
            ? new LearningCurve("seconds", points)
            : throw new InputException(
                "The wearer has too little data for any of these amounts. Give smaller --seconds."
            );
    }

    /// <summary>
    /// In each fold by person, models trained on more and more of the training side's people, in random order.
    /// </summary>
    public static LearningCurve ByPeople(
        List<Fold> folds,
        Settings settings,
        Rules rules,
        int[]? amounts,
        TrainingRun run
    )
    {
        int most = folds.Min(fold => fold.Training.Subjects().Length);
        amounts ??= [.. Enumerable.Range(0, 20).Select(power => Math.Min(1 << power, most)).Distinct()];
        if (amounts.Max() > most)
        {
            throw new InputException(
                $"A fold has only {most} people to train on. Give smaller --people, or more --folds."
            );
        }

        List<Point> points = [];
        foreach (var fold in folds)
        {
            string[] order = new SeededRandom(run.Seed, fold.Number).Shuffled(fold.Training.Subjects());
            foreach (int people in amounts)
            {
                var fewer = fold with
                {
                    Training = [.. fold.Training.Where(one => order.Take(people).Contains(one.Subject))],
                };
                var part = run.PartOf(points.Count, folds.Count * amounts.Length);
                var scores = CrossValidation.RunFold(fewer, Protocol.Subject, settings, rules, part).Evaluation.Pooled;
                double accuracy = scores.Accuracy
                    ?? throw new InputException(
                        "A curve over people is of accuracy, and there are no labels to score."
                    );
                points.Add(new Point(people, settings.Method.Name, accuracy, null));
            }
        }

        return new LearningCurve("people", points);
    }

    private static double Accuracy(Model model, Recording[] recordings, TrainingRun run) =>
        ValidationScore.Of(Evaluation.Of(model, recordings, run).Pooled, model) ?? 0;

    internal sealed record Point(double Amount, string Series, double Accuracy, double? Validation);
}
