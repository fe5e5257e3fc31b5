using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>Teaches a target as it is in the crop, and the size of the error that the network makes in it.</summary>
internal sealed class NumberHead(NumberOutput output, TrainingSet data, Settings settings) : Head
{
    // Of the target's weight: enough to learn the error's size, and too little to cost the estimate anything.
    private const float BandShare = 0.02f;

    // A change is foreseen to a small part of its size, and so would have little say beside the labels.
    private const float ChangeWeight = 4;

    // An error counts as at most this many times the one that was expected.
    private const float LargestSurprise = 10;

    private readonly float _weight = (float)settings.Number("target_weight") * (output.IsChange ? ChangeWeight : 1);
    private readonly double _horizonTicks = output.HorizonMs * data.TickRateHz / 1000;

    public override void Teach(Matrix values, Crop crop, TickTruth truth, float scale, Matrix? general)
    {
        float[] numbers = ((NumberTruth)truth).Values;
        double pace = Math.Pow(crop.Speed, output.SpeedPower);
        for (int tick = 0; tick < values.Rows; tick++)
        {
            double value = crop.IsTrueToSize || output.IsChange ? Recorded(numbers, crop, tick) : double.NaN;
            float wanted =
                !output.IsChange ? (float)(((value * pace) - output.Mean) / output.Deviation)
                : double.IsNaN(value) ? float.NaN
                : Change(crop, tick);
            var row = values.Row(tick);
            if (output.HasBand)
            {
                // A few seconds of one wearer would make the band too narrow, so fine-tuning keeps the general one.
                float error = general is null ? SizeError(row, wanted) : Error(values, tick, 1, float.NaN, general);
                row[1] = scale * _weight * (general is null ? BandShare : 1) * error;
            }

            row[0] = scale * _weight * Error(values, tick, 0, wanted, general);
        }
    }

    // The gradient of Laplace's likelihood for the logarithm of its scale.
    private static float SizeError(Span<float> row, float wanted)
    {
        float expected = MathF.Exp(Math.Clamp(row[1], NumberOutput.LeastLogError, NumberOutput.MostLogError));
        return float.IsNaN(wanted) ? 0 : 1 - Math.Min(Math.Abs(row[0] - wanted) / expected, LargestSurprise);
    }

    // The column already looks one horizon ahead, and a crop's horizon covers more or less of the recording than that.
    private double Recorded(float[] numbers, Crop crop, int tick)
    {
        int now = (int)Math.Round(crop.Positions[tick]);
        int then = (int)Math.Round(crop.Positions[tick] + ((crop.Speed - 1) * _horizonTicks));
        return then >= 0 && then < numbers.Length && !float.IsNaN(numbers[now]) ? numbers[then] : double.NaN;
    }

    // From the crop's own input, so that it has had every augmentation that the sensor has.
    private float Change(Crop crop, int tick)
    {
        // A tick is the mean of samples that came before it, and its estimate stands for as many after.
        double ahead = _horizonTicks + Math.Max(0, 1 - (data.TickRateHz / data.SampleRateHz));
        int before = tick + (int)ahead;
        if (before + 1 >= crop.Positions.Length || crop.JumpsBetween(tick, before + 1))
        {
            return float.NaN;
        }

        int channel = output.Channel;
        float later = float.Lerp(
            crop.Input.Row(before)[channel],
            crop.Input.Row(before + 1)[channel],
            (float)(ahead % 1)
        );
        return (later - crop.Input.Row(tick)[channel]) * data.Guard.Deviation[channel] / output.ChangeDeviation;
    }
}
