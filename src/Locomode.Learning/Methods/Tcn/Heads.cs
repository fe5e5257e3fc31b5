using Locomode.Decoding;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>A stretch of a run as the network's first layer takes it.</summary>
/// <param name="Input">[tick, column].</param>
/// <param name="Run">Where it is from.</param>
/// <param name="Positions">Where in the run each tick is from.</param>
/// <param name="Speed">How much faster than recorded it is played.</param>
internal sealed record Crop(Matrix Input, TickRun Run, double[] Positions, double Speed);

/// <summary>
/// The network's outputs, and what each is taught on a crop. A tick with no truth for one teaches it nothing.
/// </summary>
internal sealed class Heads
{
    // The cycle's slope is taken over about this long, which evens out the rounding of its column.
    private const double RateWindowS = 0.3;
    private const float RateShare = 0.3f;

    // Beyond this many deviations an error counts in proportion, so that a wild value cannot rule a step.
    private const float LargestError = 1;

    private readonly TrainingSet _data;
    private readonly FurtherPlans _plans;
    private readonly double _leadTicks;
    private readonly float _cycleWeight;
    private readonly float _targetWeight;

    public Heads(TrainingSet data, Settings settings)
    {
        _data = data;
        _plans = data.Further;
        _leadTicks = settings.IsOn("smoothing") ? settings.Number("lead_ms") * data.TickRateHz / 1000 : 0;
        _cycleWeight = (float)settings.Number("cycle_weight");
        _targetWeight = (float)settings.Number("target_weight");
        LabelColumns = [(0, data.Labels.Length)];
        foreach (var plan in _plans.Labels)
        {
            LabelColumns.Add((LabelColumns[^1].First + LabelColumns[^1].Count, plan.Labels.Length));
        }

        CycleColumn = LabelColumns[^1].First + LabelColumns[^1].Count;
        FirstTargetColumn = CycleColumn + (_plans.LearnsCycle ? CycleOutput.LearnedValues : 0);
    }

    /// <summary>Where the scores of each column of labels are.</summary>
    public List<(int First, int Count)> LabelColumns { get; }

    public int CycleColumn { get; }

    public int FirstTargetColumn { get; }

    public int Count => FirstTargetColumn + _plans.Targets.Length;

    /// <summary>Overwrites the outputs with the gradient of the loss, each tick counting for the scale.</summary>
    /// <param name="outputs">The network's, for the crop.</param>
    /// <param name="crop">The crop.</param>
    /// <param name="scale">What one tick counts for.</param>
    /// <param name="kept">
    /// In fine-tuning, the general network's outputs, which stand in for all that the wearer's data has no truth of.
    /// </param>
    public void Teach(Matrix outputs, Crop crop, float scale, Keeping? kept = null)
    {
        foreach (var (column, (first, count)) in LabelColumns.Index())
        {
            var scores = outputs.ColumnRange(first, count);
            int[] labels = Labels(crop, column);
            if (kept is { } keeping && !keeping.Absent[column].Contains(false))
            {
                TeachAlike(scores, keeping.General.ColumnRange(first, count), scale);
                continue;
            }

            CrossEntropy.Apply(scores, labels, scale);
            if (kept is { } partly)
            {
                KeepAbsent(scores, partly.General.ColumnRange(first, count), labels, partly.Absent[column], scale);
            }
        }

        Span<float> truth = stackalloc float[Count - CycleColumn];
        for (int tick = 0; tick < outputs.Rows && truth.Length > 0; tick++)
        {
            Numbers(crop, tick, truth);
            var values = outputs.Row(tick)[CycleColumn..];
            for (int at = 0; at < truth.Length; at++)
            {
                float wanted =
                    float.IsNaN(truth[at]) && kept is { } keeping
                        ? keeping.General.Row(tick)[CycleColumn + at]
                        : truth[at];
                float error = float.IsNaN(wanted) ? 0 : Math.Clamp(values[at] - wanted, -LargestError, LargestError);
                values[at] = scale * Weight(CycleColumn + at) * error;
            }
        }
    }

    private float Weight(int column) =>
        column >= FirstTargetColumn ? _targetWeight
        : column == FirstTargetColumn - 1 ? RateShare * _cycleWeight
        : _cycleWeight;

    private int[] Labels(Crop crop, int column)
    {
        int[] labels = crop.Run.TaughtLabelsOf(column);
        double lead = _data.LoopOf(column).Length == 0 ? crop.Speed * _leadTicks : 0;
        return Array.ConvertAll(crop.Positions, at => labels[Math.Min(labels.Length - 1, (int)Math.Round(at + lead))]);
    }

    private void Numbers(Crop crop, int tick, Span<float> truth)
    {
        double position = crop.Positions[tick];
        int nearest = (int)Math.Round(position);
        var further = crop.Run.Further;
        if (_plans.LearnsCycle)
        {
            double slope = Slope(further.Cycle, nearest);
            double cycle = further.Cycle[nearest] + (double.IsNaN(slope) ? 0 : slope * (position - nearest));
            (truth[1], truth[0]) = float.SinCosPi(2 * (float)cycle);
            double logRate = Math.Log(crop.Speed * slope * _data.TickRateHz / _plans.Cycle!.UsualRateHz);
            truth[2] = Math.Abs(logRate) < StrideProgress.FurthestLogRate ? (float)logRate : float.NaN;
        }

        foreach (var (index, target) in _plans.Targets.Index())
        {
            double value =
                further.Targets[index][nearest]
                * (target.SpeedPower == 0 ? 1 : Math.Pow(crop.Speed, target.SpeedPower));
            truth[FirstTargetColumn - CycleColumn + index] = (float)((value - target.Mean) / target.Deviation);
        }
    }

    // In strides a tick.
    private double Slope(float[] cycle, int tick)
    {
        int reach = Math.Max(1, (int)(RateWindowS * _data.TickRateHz / 2));
        int first = Math.Max(0, tick - reach);
        int last = Math.Min(cycle.Length - 1, tick + reach);
        return (Math.IEEERemainder(cycle[last] - cycle[tick], 1) + Math.IEEERemainder(cycle[tick] - cycle[first], 1))
            / (last - first);
    }

    private static void TeachAlike(Matrix scores, Matrix general, float scale)
    {
        for (int row = 0; row < scores.Rows; row++)
        {
            var chances = scores.Row(row);
            var wanted = general.Row(row);
            Softmax.Apply(chances, chances);
            Softmax.Apply(wanted, wanted);
            for (int label = 0; label < chances.Length; label++)
            {
                float error = chances[label] - wanted[label];
                chances[label] = Math.Abs(error) < 1e-10f ? 0 : scale * error;
            }
        }
    }

    // Makes it the cross-entropy against the general network's chances for the absent labels, with the rest on the true
    // one.
    private static void KeepAbsent(Matrix gradients, Matrix general, int[] labels, bool[] absent, float scale)
    {
        foreach (var (row, truth) in labels.Index().Where(tick => tick.Item >= 0))
        {
            var chances = general.Row(row);
            var gradient = gradients.Row(row);
            Softmax.Apply(chances, chances);
            for (int label = 0; label < chances.Length; label++)
            {
                float kept = absent[label] && chances[label] > 1e-10f ? scale * chances[label] : 0;
                gradient[label] -= kept;
                gradient[truth] += kept;
            }
        }
    }

    /// <param name="General">The general network's outputs for the crop, which may be overwritten.</param>
    /// <param name="Absent">[column][label]: whether the wearer's data lacks it.</param>
    internal readonly record struct Keeping(Matrix General, bool[][] Absent);
}
