using Locomode.Export.Int8;
using Locomode.Stages;

namespace Locomode.Export.C;

/// <summary>
/// Writes an 8-bit network as its tables and a function that calls the layers in turn. The kernel works in fours, so
/// every layer is padded with zero weights to a multiple of four inputs and outputs.
/// </summary>
internal static class CInt8Network
{
    /// <summary>Writes lm_ID(input, output, state, call), and returns how many 16-bit integers its state is.</summary>
    public static int Write(CSource source, Int8NetworkStage network, string id)
    {
        source.Include("int8_sums", "int8_network");
        int lastInputs = Padded(network.LastWeights.Inputs);
        int widest = network.Layers.Select(PaddedInputs).Append(lastInputs).Max();
        var (values, spare) = ("state", $"state + {widest}");
        int size = 2 * widest;
        string countsPerOne = CSource.Literal(Int8NetworkStage.InputCountsPerOne);
        List<string> calls = [$"lm_int8_enter(input, {values}, {network.InputSize}, {countsPerOne});"];
        foreach (var (index, layer) in network.Layers.Index())
        {
            int outputs = Padded(layer.Weights.Outputs);
            string tables = WriteTables(source, layer, $"{id}_layer{index}");
            if (layer.Dilation > 0)
            {
                string shape = $"{outputs}, {layer.Dilation}, {layer.Shift}";
                calls.Add($"lm_int8_block({values}, {spare}, state + {size}, call, {shape}, {tables});");
                size += 2 * layer.Dilation * outputs;
            }
            else
            {
                string shape = $"{PaddedInputs(layer)}, {outputs}";
                calls.Add($"lm_int8_dense({values}, {spare}, {shape}, {tables}, {CSource.Literal(layer.Rectified)});");
                (values, spare) = (spare, values);
            }
        }

        source.Table($"{id}_weights", InReadingOrder(network.LastWeights, taps: 1));
        source.Table($"{id}_scales", network.LastScales);
        source.Table($"{id}_bias", network.Last.Map.Bias);
        calls.Add(
            $"lm_int8_leave({values}, output, {lastInputs}, {network.OutputSize}, lm_{id}_weights, lm_{id}_scales, "
                + $"lm_{id}_bias, {CSource.Literal(network.Last.Rectified)});"
        );
        source.Function(
            $"void lm_{id}(const float *input, float *output, int16_t *state, unsigned long call)",
            network.Layers.Any(layer => layer.Dilation > 0) ? calls : [.. calls, "(void)call;"]
        );
        return size;
    }

    private static string WriteTables(CSource source, Int8Layer layer, string id)
    {
        source.Include(layer.Dilation > 0 ? "int8_block" : "int8_dense");
        int[] scaling = new int[2 * Padded(layer.Weights.Outputs)];
        for (int output = 0; output < layer.Weights.Outputs; output++)
        {
            scaling[2 * output] = layer.Multipliers[output];
            scaling[(2 * output) + 1] = layer.Bias[output];
        }

        source.Table($"{id}_weights", InReadingOrder(layer.Weights, Taps(layer)));
        source.Table($"{id}_scaling", scaling);
        return $"lm_{id}_weights, lm_{id}_scaling";
    }

    // The order that lm_int8_sums describes. Each tap is padded by itself.
    private static sbyte[] InReadingOrder(Int8Matrix weights, int taps)
    {
        int size = weights.Inputs / taps;
        int[] unpacking = [0, 2, 1, 3];
        return
        [
            .. from outputs in Enumerable.Range(0, Padded(weights.Outputs)).Chunk(4)
            from tap in Enumerable.Range(0, taps)
            from inputs in Enumerable.Range(0, Padded(size)).Chunk(4)
            from output in outputs
            from place in unpacking
            let input = inputs[place]
            select (sbyte)(input < size && output < weights.Outputs ? weights[(tap * size) + input, output] : 0),
        ];
    }

    private static int Taps(Int8Layer layer) => layer.Dilation > 0 ? CausalConvolutionStage.Taps : 1;

    private static int PaddedInputs(Int8Layer layer) => Taps(layer) * Padded(layer.Weights.Inputs / Taps(layer));

    private static int Padded(int size) => (size + 3) / 4 * 4;
}
