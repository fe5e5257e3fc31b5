using System.Numerics;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Bench;

/// <summary>
/// Withholds a set's labels, finds its cycle, and trains on that in three folds of people. The found cycle and the
/// causal models' are then scored against the withheld one, each after one offset for everyone.
/// </summary>
internal static class CycleBench
{
    private const int Folds = 3;

    /// <param name="set">A folder, perhaps followed by "=" and the channels to use.</param>
    public static void Run(string set)
    {
        string[] parts = set.Split('=');
        var choices = new ReadChoices { Channels = parts.ElementAtOrDefault(1)?.Split(',') };
        var labelled = DataSet.Load([parts[0]], new ReadOptions { Choices = choices }, _ => { });
        var truth = labelled.Zip(TrueCycles(labelled)).ToDictionary(pair => pair.First.Place, pair => pair.Second);
        string[] channels = [.. labelled[0].Channels.Except([FoundCycle.Column])];
        var unlabelled = labelled.ConvertAll(one =>
            one.WithChannels(channels) with
            {
                Outputs = [new LabelColumn("", new string?[one.Rows])],
            }
        );
        var found = CycleLabelling.ForLearning(unlabelled, zero: null, new TrainingRun { Warn = Console.WriteLine });
        Report("found", found.Select(one => (one, one.Cycle!.Values)));

        // Neither the watch nor the calibration changes the cycle.
        var settings = new Settings(MethodCatalogue.Default, [new("watch", "false"), new("calibrate", "false")]);
        var decided = Protocol
            .Subject.Folds(found, Folds, 1)
            .SelectMany(fold =>
            {
                var model = Trainer.Train(fold.Training, settings, Rules.None, new TrainingRun());
                return fold.Test.Select(one =>
                    (one, Array.ConvertAll(Playback.Of(model, one).Decisions, row => row.Cycle))
                );
            });
        Report("causal", decided);

        void Report(string what, IEnumerable<(Recording Recording, float[] Cycle)> cycles)
        {
            var rows = cycles
                .SelectMany(one =>
                    one.Cycle.Zip(truth[one.Recording.Place], (own, right) =>
                        (one.Recording.Subject, Error: own - right)
                    )
                )
                .Where(row => float.IsFinite(row.Error))
                .ToList();
            double offset =
                rows.Aggregate(Complex.Zero, (sum, row) => sum + StrideShape.Turn(row.Error)).Phase / Math.Tau;
            double Rmse(IEnumerable<float> errors) =>
                100 * Math.Sqrt(errors.Average(error => Math.Pow(Math.IEEERemainder(error - offset, 1), 2)));
            double[] people = [.. rows.GroupBy(row => row.Subject, row => row.Error).Select(Rmse)];
            double share = 100.0 * rows.Count / truth.Values.Sum(cycle => cycle.Count(float.IsFinite));
            Console.WriteLine(
                $"{Path.GetFileName(parts[0])}, {what}: error {Rmse(rows.Select(row => row.Error)):F2}% of a stride, "
                    + $"median person {Quantile.Median(people):F2}, worst {people.Max():F2}, "
                    + $"on {share:F1}% of the true cycle"
            );
        }
    }

    // The set's own column, or else a ramp from each initial contact to the next.
    private static IEnumerable<float[]> TrueCycles(List<Recording> recordings)
    {
        if (Names.IndexOf(recordings[0].Channels, FoundCycle.Column) is >= 0 and var column)
        {
            return recordings.Select(recording => recording.Column(column));
        }

        string[] labels = LabelCourse.LabelsOf(recordings, "");
        string first = labels[new LabelCourse(recordings, labels).FindLoop(_ => { })[0]];
        return recordings.Select(recording => Strides.Cycle(recording, first));
    }
}
