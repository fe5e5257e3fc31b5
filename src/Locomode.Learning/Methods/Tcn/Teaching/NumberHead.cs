using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>Teaches a target as it would be at the speed that the crop is played at.</summary>
internal sealed class NumberHead(NumberOutput output, Settings settings) : Head
{
    private readonly float _weight = (float)settings.Number("target_weight");

    public override void Teach(Matrix values, Crop crop, TickTruth truth, float scale, Matrix? general)
    {
        float[] numbers = ((NumberTruth)truth).Values;
        double pace = Math.Pow(crop.Speed, output.SpeedPower);
        foreach (var (tick, position) in crop.Positions.Index())
        {
            double value = crop.IsTrueToSize ? numbers[(int)Math.Round(position)] * pace : double.NaN;
            float wanted = (float)((value - output.Mean) / output.Deviation);
            values.Row(tick)[0] = scale * _weight * Error(values, tick, 0, wanted, general);
        }
    }
}
