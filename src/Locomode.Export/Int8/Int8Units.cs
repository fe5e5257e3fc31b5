using Locomode.Stages;

namespace Locomode.Export.Int8;

/// <summary>
/// Chooses what a count stands for after each layer, with no recordings: from how large the values grow on simulated
/// waves of one deviation. Sixteen bits leave room to be generous, so the waves need not look like walking.
/// </summary>
internal static class Int8Units
{
    private const int Ticks = 2048;

    // Room above the largest simulated value. Eleven or twelve bits remain below it, against the weights' eight.
    private const double Headroom = 8;

    /// <summary>Powers of two, so that a processor's last bits do not change them.</summary>
    public static double[] Of(Stage[] layers)
    {
        double[] largest = layers.Length == 0 ? [] : Largest(new Pipeline(layers));

        // A block adds to its input, which is shifted to the block's unit. So that unit is never the finer.
        for (int index = 1; index < layers.Length; index++)
        {
            if (layers[index] is CausalConvolutionStage)
            {
                largest[index] = Math.Max(largest[index - 1], largest[index]);
            }
        }

        return Array.TrueForAll(largest, double.IsFinite)
            ? Array.ConvertAll(largest, size => Math.Pow(2, Math.Ceiling(Math.Log2(Headroom * size / Int8Layer.Limit))))
            : throw new NotSupportedException("its network overflows");
    }

    private static double[] Largest(Pipeline network)
    {
        double[] largest = [.. network.Stages.Select(_ => 1.0)];
        float[] input = new float[network.InputSize];
        float[] output = new float[network.OutputSize];
        float[] state = new float[network.StateSize];
        long[] calls = new long[network.Stages.Count];
        for (int tick = 0; tick < Ticks; tick++)
        {
            for (int index = 0; index < input.Length; index++)
            {
                input[index] = Wave(tick, index);
            }

            network.Step(input, output, state, calls);
            foreach (var (index, slot) in network.Slots.Index())
            {
                foreach (float value in state.AsSpan(slot.OutputStart, slot.OutputSize))
                {
                    largest[index] = Math.Max(largest[index], Math.Abs(value));
                }
            }
        }

        return largest;
    }

    // A posture, a stride and a tremor, at paces that differ between inputs so that they meet in every combination.
    private static float Wave(int tick, int input)
    {
        double pace = 1 + (input * 0.618 % 1);
        double angle = (Math.Tau * tick * pace) + input;
        return (float)(Math.Sin(angle / 700) + Math.Sin(angle / 90) + (Math.Sin(angle / 13) / 2));
    }
}
