using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Fitting;

/// <summary>Works out from the training recordings what each column is, and so what a model is to give.</summary>
internal sealed partial class OutputPlan
{
    private static readonly string[] OwnColumns =
    [
        "time",
        "label",
        "confidence",
        "status",
        "cycle",
        "stride_rate_hz",
        "transition",
        "reason",
    ];

    public OutputPlan(IReadOnlyList<Recording> recordings, Settings settings, Rules rules, Action<string> warn)
    {
        Check(recordings, rules);
        var first = recordings[0];
        if (first.Outputs.Length > 1 && !settings.Method.LearnsFurtherOutputs)
        {
            throw new UsageException(
                $"{settings.Method.Name} learns one column of labels and nothing else. Further --label columns, "
                    + "--cycle and --target need the method tcn."
            );
        }

        var columns = Enumerable
            .Range(0, first.LabelColumns.Length)
            .Select(column => PlanLabels(Column(recordings, column), column == 0 ? "" : first.Outputs[column].Name))
            .ToList();
        Labels = [.. columns.Select(column => column.Plan)];
        Courses = [.. columns.Select(column => column.Course)];
        Further = new FurtherPlans(
            Labels[1..],
            PlanCycle(recordings, settings),
            [.. first.Targets.Select((target, at) => PlanTarget(recordings, at, settings))]
        );
        CheckNamed(settings, first);
        (ModeChangesIn, StepEvent) = rules.Steps(Labels);

        (LabelPlan Plan, LabelCourse Course) PlanLabels(Recording[] column, string name)
        {
            string[] labels = LabelCourse.LabelsOf(column, name);
            var own = first.Outputs.Length == 1 ? rules : rules.About(labels);
            var course = new LabelCourse(column, labels);
            int[] loop = labels.Length == 1 ? [] : own.Loop(labels) ?? course.FindLoop(warn);
            return (new LabelPlan(name, labels, loop, own.Forbidden(labels)), course);
        }
    }

    /// <summary>Every column of labels, the first too.</summary>
    public LabelPlan[] Labels { get; }

    public LabelCourse[] Courses { get; }

    public FurtherPlans Further { get; }

    public string[] ModeChangesIn { get; }

    public string StepEvent { get; }

    public bool HasPhases => Labels.Any(plan => plan.Loop.Length > 0);

    public bool HasModes => Labels.Any(plan => plan is { Loop: [], Labels.Length: > 1 });

    /// <summary>Refuses columns that cannot be learned, or rules that do not fit them.</summary>
    public static void Check(IReadOnlyList<Recording> recordings, Rules rules)
    {
        var first = recordings[0];
        string[] names = ["", .. first.LabelColumns[1..].Select(column => column.Name)];
        rules.Check([.. names.SelectMany((name, column) => LabelCourse.LabelsOf(Column(recordings, column), name))]);
        string[] added =
        [
            .. OwnColumns,
            .. first.LabelColumns[1..].SelectMany(column => new[] { column.Name, $"{column.Name}_confidence" }),
            .. first.Targets.Select(column => column.Name),
        ];
        if (added.CountBy(name => name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string twice)
        {
            throw new UsageException(
                $"The decisions would have two columns called '{twice}'. Give that column once, as the first --label "
                    + "or as --cycle, or rename it."
            );
        }
    }

    private static Recording[] Column(IReadOnlyList<Recording> recordings, int column) =>
        [.. recordings.Select(one => one with { Labels = one.LabelColumns[column].Labels })];

    private CycleOutput? PlanCycle(IReadOnlyList<Recording> recordings, Settings settings)
    {
        if (recordings[0].Cycle is { } column)
        {
            double? rateHz = Quantile.Median(recordings.SelectMany(RatesHz));
            return rateHz is > 0.1 and < 5
                ? new CycleOutput(column.Name, IsLearned: true, (float)rateHz)
                : throw new InputException(
                    $"The column '{column.Name}' does not rise from 0 to 1, or to 100, once a stride, as --cycle must."
                );
        }

        int phases = Array.FindIndex(Labels, plan => plan.Loop.Length > 0);
        if (phases < 0)
        {
            return null;
        }

        double strideS = Math.Clamp(Labels[phases].Loop.Sum(Courses[phases].MedianS), 0.05, 50);
        bool learned = settings.Method.LearnsFurtherOutputs && settings.Values["cycle"] != "timed";
        return new CycleOutput("", learned, (float)(1 / strideS));
    }

    // Over a tenth of a second, since a column in whole percent stands still on most rows. Rest is left out.
    private static IEnumerable<double> RatesHz(Recording recording)
    {
        float[] cycle = recording.Cycle!.Values;
        int rows = Math.Max(1, (int)(0.1 * (recording.RateHz ?? 0)));
        for (int row = rows; row < recording.Rows; row += rows)
        {
            double rateHz = Math.IEEERemainder(cycle[row] - cycle[row - rows], 1) / (rows * recording.PeriodS);
            if (recording.IsIncluded(row) && double.IsFinite(rateHz) && rateHz != 0)
            {
                yield return rateHz;
            }
        }
    }

    private static NumberOutput PlanTarget(IReadOnlyList<Recording> recordings, int index, Settings settings)
    {
        string name = recordings[0].Targets[index].Name;
        var moments = Moments.Of(
            recordings.SelectMany(one => one.Targets[index].Values.Where((_, row) => one.IsIncluded(row)))
        );
        if (!(moments.Deviation > 1e-6 * Math.Abs(moments.Mean)))
        {
            string why = moments.Count == 0 ? "has no numbers" : "never changes";
            throw new InputException(
                $"The target '{name}' {why} in the training recordings, so there is nothing to learn."
            );
        }

        return new NumberOutput(name, (float)moments.Mean, (float)moments.Deviation, SpeedPower(name, settings));
    }

    private static int SpeedPower(string name, Settings settings)
    {
        if (settings.Columns("scales_with_speed") is { } chosen)
        {
            return chosen.Any(pattern => Names.Matches(name, pattern)) ? 1
                : chosen.Any(pattern => Names.Matches($"1/{name}", pattern)) ? -1
                : 0;
        }

        string words = string.Join(' ', Names.Words(name));
        return Rate().IsMatch(words) ? 1
            : Duration().IsMatch(words) ? -1
            : 0;
    }

    private static void CheckNamed(Settings settings, Recording first)
    {
        string[] names = [.. first.Targets.SelectMany(target => new[] { target.Name, $"1/{target.Name}" })];
        var chosen = settings.Method.LearnsFurtherOutputs ? settings.Columns("scales_with_speed") : null;
        if (chosen?.FirstOrDefault(pattern => !names.Any(name => Names.Matches(name, pattern))) is string unknown)
        {
            throw new UsageException(
                $"scales_with_speed names '{unknown}', which is no --target. {Names.Suggest(unknown, names)}"
            );
        }
    }

    [GeneratedRegex(@"\b(\w*speed|\w*velocity|vel|cadence|(stride|step) (rate|frequency))\b")]
    private static partial Regex Rate();

    [GeneratedRegex(@"\b(duration|period|(stride|step|stance|swing) time)\b")]
    private static partial Regex Duration();
}
