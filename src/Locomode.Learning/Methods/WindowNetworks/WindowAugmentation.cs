using Locomode.Data.Statistics;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>Gives each window's standardised channels a random gain and offset, as another wearer's have.</summary>
/// <param name="GainSd">The deviation of the gain.</param>
/// <param name="OffsetSd">That of the offset.</param>
/// <param name="Channels">Columns after these are the same channels less their running means.</param>
/// <param name="HasLevels">False if the first columns are less their running means too, and so have no offset.</param>
internal sealed record WindowAugmentation(double GainSd, double OffsetSd, int Channels, bool HasLevels)
{
    /// <param name="input">[step and window, column], with the windows of one step together.</param>
    /// <param name="windows">How many there are.</param>
    /// <param name="random">The shard's.</param>
    public void Apply(Matrix input, int windows, SeededRandom random)
    {
        for (int window = 0; window < windows; window++)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                float gain = (float)(1 + random.Normal(GainSd));
                float offset = (float)random.Normal(HasLevels ? OffsetSd : 0);
                for (int row = window; row < input.Rows; row += windows)
                {
                    var values = input.Row(row);
                    for (int column = channel; column < values.Length; column += Channels)
                    {
                        values[column] = (gain * values[column]) + (column == channel ? offset : 0);
                    }
                }
            }
        }
    }
}
