using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Examples;

/// <summary>How the labels of the training side follow one another, and how long each lasts.</summary>
internal sealed class LabelCourse
{
    // A label's successor is fixed when this share of its changes go there. Real labels skip a phase now and then.
    private const double FixedShare = 0.8;

    // Sitting, rising, standing and sitting down is a loop too, but no stride is as slow.
    private const double LongestStrideS = 4;

    private readonly string[] _labels;
    private readonly List<double>[] _durationsS;

    public LabelCourse(IEnumerable<Recording> recordings, string[] labels)
    {
        _labels = labels;
        _durationsS = [.. labels.Select(_ => new List<double>())];
        Changes = new double[labels.Length, labels.Length];
        TotalS = new double[labels.Length];
        foreach (var recording in recordings)
        {
            int previous = -1;
            foreach (var episode in recording.Episodes())
            {
                int label = Array.IndexOf(labels, episode.Label);
                if (label >= 0 && recording.IncludedLabel(episode.Start) is not null)
                {
                    _durationsS[label].Add(episode.Rows * recording.PeriodS);
                    TotalS[label] += episode.Rows * recording.PeriodS;
                    if (previous >= 0 && !recording.BreaksBefore(episode.Start))
                    {
                        Changes[previous, label]++;
                    }
                }

                previous = label;
            }
        }
    }

    /// <summary>[from, to]: how often each change was seen.</summary>
    public double[,] Changes { get; }

    public double[] TotalS { get; }

    /// <summary>The labels that there are to learn, in order.</summary>
    /// <param name="recordings">With that column as their labels.</param>
    /// <param name="further">Its name, if it is not the first column of labels.</param>
    public static string[] LabelsOf(IReadOnlyList<Recording> recordings, string further = "")
    {
        string[] labels = Names.Sorted(recordings.IncludedLabels());
        return labels.Length switch
        {
            < 2 or > Limits.Labels when further.Length > 0 => throw new InputException(
                $"The column '{further}' has {labels.Length} different labels, and a model needs 2 to {Limits.Labels}."
                    + (labels.Length > 1 ? " For a number to estimate, give --target." : "")
            ),

            // With no column of labels, the rows that have another truth have the empty label.
            1 when labels[0].Length == 0 => labels,
            0 when recordings.LabelColumn() is null => throw new InputException(
                $"{recordings[0].Name}: no label column was found. Name it with --label COLUMN, or put a file of "
                    + "times and labels beside each recording, as walk_labels.csv beside walk.csv. "
                    + "'locomode label' makes those, and --find-cycle learns the gait cycle with none."
            ),
            0 => throw new InputException("No row has a label, so there is nothing to learn."),
            1 => throw new InputException(
                $"There is only one label, '{labels[0]}'. A model needs recordings of at least two to tell apart."
            ),
            > Limits.Labels => throw new InputException(
                $"There are {labels.Length} labels, and the limit is {Limits.Labels}. Check --label."
            ),
            _ => labels,
        };
    }

    public double MeanS(int label) => _durationsS[label].DefaultIfEmpty(1).Average();

    public double MedianS(int label) => Quantile.Median(_durationsS[label]) ?? 1;

    public double ChangesFrom(int label) => Enumerable.Range(0, _labels.Length).Sum(to => Changes[label, to]);

    /// <summary>The labels in the order of a stride if they run in a fixed, quick loop. Otherwise empty.</summary>
    public int[] FindLoop(Action<string> warn)
    {
        List<int> loop = [];
        int label = 0;
        while (!loop.Contains(label))
        {
            loop.Add(label);
            int from = label;
            label = Enumerable.Range(0, _labels.Length).MaxBy(to => Changes[from, to]);
            if (Changes[from, label] < Math.Max(2, FixedShare * ChangesFrom(from)))
            {
                return [];
            }
        }

        if (label != 0 || loop.Count < _labels.Length || loop.Sum(MedianS) > LongestStrideS)
        {
            return [];
        }

        int first = InitialContact(loop, warn);
        return [.. loop.Skip(first), .. loop.Take(first)];
    }

    // Labels alone cannot show where a loop starts, so this goes by the field's words for the phases.
    private int InitialContact(List<int> loop, Action<string> warn)
    {
        string[] names = [.. loop.Select(label => string.Concat(Names.Words(_labels[label])))];
        int named = Array.FindIndex(names, name =>
            name is "ic" or "hs" or "hc" || Mentions(name, "initialcontact", "heelstrike", "heelcontact", "footstrike")
        );
        bool[] inAir =
        [
            .. names.Select(name =>
                name is "sw" or "isw" or "msw" or "tsw"
                || (Mentions(name, "swing", "flight") && !Mentions(name, "preswing"))
            ),
        ];
        int afterSwing = Enumerable
            .Range(0, names.Length)
            .FirstOrDefault(phase => !inAir[phase] && inAir[(phase + names.Length - 1) % names.Length], -1);
        int loading = Array.FindIndex(names, name => name is "lr" or "stance" || Mentions(name, "loading"));
        int first =
            named >= 0 ? named
            : loading >= 0 ? loading
            : afterSwing;
        if (first < 0)
        {
            warn(
                $"the labels run in a loop, and '{_labels[loop[0]]}' is taken to start at initial contact; "
                    + "if another does, list the phases from it as 'loop' in a --rules file"
            );
        }

        return Math.Max(first, 0);
    }

    private static bool Mentions(string name, params string[] words) =>
        words.Any(word => name.Contains(word, StringComparison.Ordinal));
}
