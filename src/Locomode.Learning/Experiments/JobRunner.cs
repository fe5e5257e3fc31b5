using System.Collections.Concurrent;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments;

/// <summary>Trains and scores one job. Jobs whose general models have the same key share that model.</summary>
internal sealed class JobRunner(
    Experiment experiment,
    List<Recording> recordings,
    Func<Job, string> keyOf,
    WatchStore watches
)
{
    private readonly ConcurrentDictionary<string, Lazy<Model>> _generalModels = new();

    public JobResult TryRun(Job job, TrainingRun run)
    {
        try
        {
            Recording[] chosen = [.. recordings.Select(recording => recording.WithChannels(job.Channels))];
            Fold[] folds =
            [
                .. experiment.Protocol.Folds(chosen, experiment.Folds, job.Seed).Where(fold => fold.Number == job.Fold),
            ];
            var findings = new InputFindings();
            var evaluation =
                job.Strategy.Length > 0
                    ? Personalize(job, folds[0], run, findings.See)
                    : CrossValidation
                        .Run(
                            [.. folds],
                            experiment.Protocol,
                            job.ToSettings(),
                            experiment.Rules,
                            run,
                            findings.See,
                            watches
                        )
                        .Evaluation;
            Array.ForEach(findings.Warnings(), warning => run.Warn($"{job}: {warning}"));
            return new JobResult([.. evaluation.BySubject.Keys], evaluation.Pooled.AllFigures)
            {
                BySubject = Rival.ScoresBySubject(evaluation),
            };
        }
        catch (Exception failure) when (failure is not (IOException or UnauthorizedAccessException))
        {
            // Whatever is wrong with this job, the others may be fine.
            return new JobResult([], [], failure.Message);
        }
    }

    // Each person left out is a wearer, scored on the balanced test set of the thesis.
    private Evaluation Personalize(Job job, Fold fold, TrainingRun run, Action<Playback> observe)
    {
        var general = _generalModels
            .GetOrAdd(keyOf(job with { Strategy = "", WearerS = null, SourceS = null }), _ =>
                new(() => Trainer.Train(fold.Training, job.ToSettings(), experiment.Rules, run.Part(0, 0.5), watches))
            )
            .Value;
        var source = job.SourceS switch
        {
            null => fold.Training,
            0 => [],
            double seconds => Adaptation.Draw(fold.Training, seconds, new SeededRandom(job.Seed)),
        };
        return Evaluation.Sum([
            .. fold
                .Test.GroupBy(recording => recording.Subject)
                .Select(wearer =>
                {
                    var sets = new BalancedSets([.. wearer], general.FirstPhase, job.Seed);
                    if (job.WearerS is not double seconds)
                    {
                        return Evaluation.Of(general, sets.Test, run, observe);
                    }

                    var (training, validation) = sets.Draw(seconds, job.ToSettings().Method)
                        ?? throw new InputException($"{wearer.Key} has too little data beside a test set.");
                    var adaptation = new Adaptation(general, job.ToSettings(), Strategy.Find(job.Strategy), source);
                    var fitted = adaptation.StoppingOn(validation).Apply(training, run.Part(0.5, 1));
                    return Evaluation.Of(fitted, sets.Test, run, observe);
                }),
        ]);
    }
}
