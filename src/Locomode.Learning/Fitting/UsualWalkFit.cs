using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;
using Locomode.Watching;

namespace Locomode.Learning.Fitting;

/// <summary>Notes how the training people walk on the level.</summary>
internal static partial class UsualWalkFit
{
    // Enough for a median stride, and the model file grows with each.
    public const int MostPeople = 16;

    /// <summary>Null if nobody's labelled samples hold a few regular strides.</summary>
    public static UsualWalk? From(TrainingSet data, TrainingRun run)
    {
        var (label, people) = ByPerson(data, MostPeople, run);
        return people.Length == 0 ? null : Of(label, [.. people.Select(person => person.Stride)], data.Channels);
    }

    /// <summary>The mode that is taken for level walking, and the mean stride of each person who has one.</summary>
    public static (string Label, (string Subject, MeanStride Stride)[] People) ByPerson(
        TrainingSet data,
        int mostPeople,
        TrainingRun run
    )
    {
        var sensors = Sensor.Find(data.Channels);
        var people = data.Runs.GroupBy(one => one.Subject).ToList();
        people = [.. people.Where((_, at) => at % (1 + ((people.Count - 1) / mostPeople)) == 0)];
        foreach (int? label in Candidates(data))
        {
            var strides = run.Map(people.Count, at =>
                MeanStride.Of(Stretches(people[at], label), data.TickRateHz, sensors)
            );
            (string, MeanStride)[] found =
            [
                .. people
                    .Zip(strides)
                    .Where(pair => pair.Second is not null)
                    .Select(pair => (pair.First.Key, pair.Second!)),
            ];
            if (2 * found.Length >= people.Count)
            {
                return (label is int mode ? data.Labels[mode] : "", found);
            }
        }

        return ("", []);
    }

    public static UsualWalk Of(string label, MeanStride[] people, string[] channels)
    {
        var sensors = Sensor.Find(channels);
        var typical = MeanStride.Typical(people, sensors);
        float[] points = [.. people.SelectMany(one => one.InStepWith(typical, sensors).Stride.Points)];
        return new UsualWalk(
            label,
            new FloatTensor(points, people.Length, UsualWalk.Points, channels.Length),
            new FloatTensor([.. people.SelectMany(one => one.Deviations)], people.Length, channels.Length),
            [.. people.Select(one => (float)one.StrideS)]
        );
    }

    // Any phase is walking. Among modes the field's words decide, and then which there is most of.
    private static IEnumerable<int?> Candidates(TrainingSet data)
    {
        int[] counts = data.LabelCounts();
        return data.Loop.Length > 0 || data.Labels.Length == 1
            ? [null]
            : Enumerable
                .Range(0, counts.Length)
                .OrderByDescending(label =>
                    (Level().IsMatch(string.Concat(Names.Words(data.Labels[label]))), counts[label])
                )
                .Select(label => (int?)label);
    }

    private static TickRun[] Stretches(IEnumerable<TickRun> runs, int? label) =>
        [
            .. runs.SelectMany(run =>
                run.Where(tick => label is null ? run.TaughtLabels[tick] >= 0 : run.TaughtLabels[tick] == label)
            ),
        ];

    [GeneratedRegex("^(level|flat|ground|normal|treadmill|overground|walk|walking|lw|lg|lgw|w)+$")]
    private static partial Regex Level();
}
