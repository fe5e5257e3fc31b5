using Locomode.Guarding;
using Locomode.Mending;

namespace Locomode.Export;

/// <summary>Simulated samples that a model's guard accepts, for where there is no recording to run it on.</summary>
internal sealed class SimulatedSensor(Model model)
{
    private const int RowsInStride = 83;

    private readonly GuardLimits _limits = model.Parts.InputGuard();
    private readonly Mender _mender = new(model.Parts.Mends, model.Parts.Channels);

    /// <summary>Two waves within each channel's usual range, as they would be before the model's mends.</summary>
    public double[] Sample(int row)
    {
        double angle = Math.Tau * row / RowsInStride;
        double[] values = new double[_limits.Mean.Length];
        for (int channel = 0; channel < values.Length; channel++)
        {
            double wave = Math.Sin(angle + (2.4 * channel)) + (Math.Sin((3 * angle) + channel) / 2);
            values[channel] = _limits.Mean[channel] + (_limits.Deviation[channel] * wave);
        }

        _mender.Undo(values);
        return values;
    }
}
