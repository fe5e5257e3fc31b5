using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>A head for each output of the network.</summary>
internal sealed class Heads(TrainingSet data, Settings settings)
{
    private readonly Head[] _heads =
    [
        .. data.Outputs.Select<ModelOutput, Head>(output =>
            output switch
            {
                LabelOutput labels => new LabelHead(labels, data, settings),
                CycleOutput cycle => new CycleHead(cycle, data, settings),
                _ => new NumberHead((NumberOutput)output, data, settings),
            }
        ),
    ];

    /// <summary>Overwrites the network's outputs for a crop with the gradient of the loss; see the heads.</summary>
    public void Teach(Matrix outputs, Crop crop, float scale, Matrix? general = null)
    {
        foreach (var (index, head) in _heads.Index())
        {
            var (first, count) = data.Outputs.ValuesOf(index).GetOffsetAndLength(data.Outputs.Width);
            if (count > 0)
            {
                var truth = crop.Run.Truths[index];
                head.Teach(outputs.ColumnRange(first, count), crop, truth, scale, general?.ColumnRange(first, count));
            }
        }
    }
}
