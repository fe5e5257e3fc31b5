using Locomode.Data;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments;

/// <summary>
/// Ranks sensors by what accuracy loses without each, then tries the most needed one, two, three and so on alone.
/// Two sensors that can stand in for each other both rank low, so the sets are measured and not inferred.
/// </summary>
internal sealed record SensorSelection(SensorSelection.Sensor[] Ranking, SensorSelection.Set[] Sets)
{
    private const double TolerancePoints = 1;

    public Set Smallest => Sets.First(set => set.Accuracy >= Sets[^1].Accuracy - TolerancePoints);

    /// <summary>Whether even the high end of that set's loss is within the tolerance.</summary>
    public bool IsSmallestSure => Smallest.Loss?.High <= TolerancePoints;

    /// <summary>The selection, which is null if a job failed, and the results of all its jobs.</summary>
    /// <param name="store">The experiment and its results.</param>
    /// <param name="sensors">Each with its channels.</param>
    /// <param name="complete">Runs whichever of some jobs have no result yet.</param>
    public static (SensorSelection? Selection, ExperimentResults Results) Run(
        ResultStore store,
        (string Name, string[] Channels)[] sensors,
        Action<List<Job>> complete
    )
    {
        string[] names = [.. sensors.Select(sensor => sensor.Name)];
        List<string[]> tried = [names, .. names.Select(Without)];
        var results = Measure();
        if (results.Failures.Count > 0)
        {
            return (null, results);
        }

        Sensor[] ranking =
        [
            .. names
                .Select(name => new Sensor(
                    name,
                    Of(names).Accuracy - Of(Without(name)).Accuracy,
                    Of(Without(name)).Loss
                ))
                .OrderByDescending(sensor => sensor.Loss),
        ];
        string[][] best = [.. names.Select((_, last) => ranking[..(last + 1)].Select(sensor => sensor.Name).ToArray())];
        tried.AddRange(best);
        results = Measure();
        return (results.Failures.Count > 0 ? null : new SensorSelection(ranking, [.. best.Select(Of)]), results);

        string[] Without(string name) => [.. names.Where(other => other != name)];

        string NameOf(string[] set) => string.Join('+', names.Intersect(set));

        string[] ChannelsOf(string[] set)
        {
            var chosen = sensors.Where(sensor => set.Contains(sensor.Name));
            return [.. store.Channels.Intersect(chosen.SelectMany(sensor => sensor.Channels))];
        }

        ExperimentResults Measure()
        {
            var jobs = store.Jobs(tried.DistinctBy(NameOf).Select(set => (NameOf(set), ChannelsOf(set))));
            complete(jobs);
            return new ExperimentResults(store, jobs);
        }

        ExperimentResults.Group GroupOf(string[] set) =>
            results.Groups.First(one => one.First.ChannelSet == NameOf(set));

        Set Of(string[] set)
        {
            var group = GroupOf(set);
            double accuracy = group.Mean("accuracy")
                ?? throw new InputException(
                    "'sensors' ranks by accuracy, and there are no labels. List the "
                        + "sets under 'channels' to compare their errors."
                );
            return new Set(set, accuracy, group.Spread("accuracy"), GroupOf(names).Rival.Less(group.Rival, "accuracy"));
        }
    }

    /// <summary>Its loss is over the folds, and again paired by person.</summary>
    internal sealed record Sensor(string Name, double Loss, PairedDifference? PairedLoss);

    /// <summary>Its loss is against all the sensors, paired by person.</summary>
    internal sealed record Set(string[] Sensors, double Accuracy, double? Spread, PairedDifference? Loss);
}
