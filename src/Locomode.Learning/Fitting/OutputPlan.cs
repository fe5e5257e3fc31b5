using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Fitting;

/// <summary>Works out from the training recordings what each column is, and so what a model is to give.</summary>
internal sealed class OutputPlan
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
        if (first.Outputs.Length > 1 && settings.Method is not IMultiOutput)
        {
            throw new UsageException(
                $"{settings.Method.Name} learns one column of labels and nothing else. Further --label columns, "
                    + "--cycle and --target need the method tcn."
            );
        }

        var columns = first.LabelColumns.Select((_, column) => PlanLabels(column)).ToList();
        Courses = [.. columns.Select(column => column.Course)];
        LabelOutput[] labelOutputs = [.. columns.Select(column => column.Output)];
        ModelOutput?[] outputs =
        [
            .. labelOutputs,
            PlanCycle(recordings, labelOutputs, settings),
            .. first.Targets.Select((_, target) => TargetFit.From(recordings, target, settings)),
        ];
        TargetFit.CheckNamed(settings, first);
        Outputs = rules.WithSteps(new OutputList(outputs.OfType<ModelOutput>()));

        (LabelOutput Output, LabelCourse Course) PlanLabels(int index)
        {
            var column = Column(recordings, index);
            string[] labels = LabelCourse.LabelsOf(column, index == 0 ? "" : first.Outputs[index].Name);
            var own = first.Outputs.Length == 1 ? rules : rules.About(labels);
            var course = new LabelCourse(column, labels);
            int[] loop = labels.Length == 1 ? [] : own.Loop(labels) ?? course.FindLoop(warn);
            string name = index == 0 ? recordings.LabelColumn() ?? "" : first.Outputs[index].Name;
            var output = LabelOutput.Untrained(name, labels, loop, own.Forbidden(labels), own.Costs(labels));
            return (output with { HorizonMs = first.Outputs[index].Forecast?.HorizonMs ?? 0 }, course);
        }
    }

    /// <summary>With decoders that are not yet trained.</summary>
    public OutputList Outputs { get; }

    /// <summary>One for each column of labels.</summary>
    public LabelCourse[] Courses { get; }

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

    private CycleOutput? PlanCycle(IReadOnlyList<Recording> recordings, LabelOutput[] labels, Settings settings)
    {
        if (recordings[0].Cycle is { } column)
        {
            double? rateHz = Quantile.Median(recordings.SelectMany(RatesHz));
            return rateHz is > 0.1 and < 5
                ? new CycleOutput(column.Name, CycleSource.Learned, (float)rateHz)
                : throw new InputException(
                    $"The column '{column.Name}' does not rise from 0 to 1, or to 100, once a stride, as --cycle must."
                );
        }

        var listed = new OutputList(labels);
        int phases = listed.IndexOf(listed.Phases);
        if (phases < 0)
        {
            return null;
        }

        double strideS = Math.Clamp(labels[phases].Decoder.Loop.Sum(Courses[phases].MedianS), 0.05, 50);
        bool learned = settings.Method is IMultiOutput && settings.Values["cycle"] != "timed";
        return new CycleOutput("", learned ? CycleSource.Learned : CycleSource.Timed, (float)(1 / strideS));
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
}
