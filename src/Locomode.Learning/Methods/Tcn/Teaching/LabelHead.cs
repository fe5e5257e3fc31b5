using System.Runtime.CompilerServices;
using Locomode.Decoding;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>Teaches a column of labels by the cross-entropy, and modes a little early.</summary>
internal sealed class LabelHead(LabelOutput output, TrainingSet data, Settings settings) : Head
{
    // Gradients this small teach nothing, and their products would be denormal, which is slow.
    private const float SmallestGradient = 1e-10f;

    private readonly bool[] _absent = [.. data.Only(output).LabelCounts().Select(count => count == 0)];
    private readonly double _horizonTicks = output.HorizonMs * data.TickRateHz / 1000;
    private readonly double _leadTicks = LeadMs(output, data, settings) * data.TickRateHz / 1000;
    private readonly ConditionalWeakTable<int[], int[]> _movedByCosts = [];

    public override void Teach(Matrix values, Crop crop, TickTruth truth, float scale, Matrix? general)
    {
        if (general is { } only && !_absent.Contains(false))
        {
            TeachAlike(values, only, scale);
            return;
        }

        int[] taught = ((LabelTruth)truth).Taught;
        if (output is { IsModes: true, Decoder.Costs.Length: > 0 })
        {
            taught = _movedByCosts.GetValue(taught, own => CostlyChanges.Moved(own, output, data.TickRateHz));
        }

        // A forecast's labels already look one horizon ahead, and a crop's horizon covers more or less than that.
        double lead = (crop.Speed * _leadTicks) + ((crop.Speed - 1) * _horizonTicks);
        int[] labels = Array.ConvertAll(crop.Positions, at =>
            (_horizonTicks > 0 && taught[(int)Math.Round(at)] < 0) || at + lead < 0
                ? -1
                : taught[Math.Min(taught.Length - 1, (int)Math.Round(at + lead))]
        );
        CrossEntropy.Apply(values, labels, scale);
        if (general is { } partly)
        {
            KeepAbsent(values, partly, labels, scale);
        }
    }

    // It makes up for the delay of the decoder's filter, which phases and unfiltered scores do not have.
    private static double LeadMs(LabelOutput output, TrainingSet data, Settings settings) =>
        !settings.IsOn("smoothing") || output.IsPhases ? 0
        : data.Outputs.IndexOf(output) == data.EarlyTwin ? Recipe.EarlyLeadMs
        : settings.LeadMs();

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
                chances[label] = Math.Abs(error) < SmallestGradient ? 0 : scale * error;
            }
        }
    }

    // Makes it the cross-entropy against the general network's chances for the absent labels, with the rest on the true
    // one.
    private void KeepAbsent(Matrix gradients, Matrix general, int[] labels, float scale)
    {
        foreach (var (row, truth) in labels.Index().Where(tick => tick.Item >= 0))
        {
            var chances = general.Row(row);
            var gradient = gradients.Row(row);
            Softmax.Apply(chances, chances);
            for (int label = 0; label < chances.Length; label++)
            {
                float kept = _absent[label] && chances[label] > SmallestGradient ? scale * chances[label] : 0;
                gradient[label] -= kept;
                gradient[truth] += kept;
            }
        }
    }
}
