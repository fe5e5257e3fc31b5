using System.Runtime.Intrinsics;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Tests.Runtime;

public class BlockRunTests
{
    private readonly SeededRandom _random = new(3);

    [Theory]
    [InlineData(32)]
    [InlineData(64)]
    public void A_pipeline_gives_the_same_bits_as_its_stages_one_by_one(int width)
    {
        Stage[] stages = [.. Blocks(width, 1, 2, 4), new DenseStage(Map(width, width), true), .. Blocks(width, 8, 1)];
        var pipeline = new Pipeline(stages);
        float[] output = new float[width];
        float[] state = new float[pipeline.StateSize];
        long[] calls = new long[stages.Length];
        foreach (var (input, expected) in OneByOne(stages))
        {
            pipeline.Step(input, output, state, calls);
            Assert.Equal(expected, output);
        }
    }

    [Fact]
    public void Every_width_of_vector_agrees()
    {
        Check<Lanes128, Vector128<float>>();
        Check<Lanes256, Vector256<float>>();
        Check<Lanes512, Vector512<float>>();
    }

    private void Check<TLanes, TVector>()
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var blocks = Blocks(64, 1, 1, 4);
        var layout = new Pipeline(blocks);
        var run = new BlockRun(
            [.. blocks.Zip(layout.Slots, (block, slot) => (block, slot.StateStart, slot.OutputStart))],
            layout.StateSize
        );
        float[] state = new float[layout.StateSize + run.KeptSize];
        foreach (var (call, (input, expected)) in OneByOne(blocks).Index())
        {
            run.Step<TLanes, TVector>(input, state, call);
            Reference.Close(expected, state.AsSpan(layout.Slots[^1].OutputStart, 64).ToArray(), 1e-4);
        }
    }

    private IEnumerable<(float[] Input, float[] Output)> OneByOne(Stage[] stages)
    {
        float[][] states = [.. stages.Select(stage => new float[stage.StateSize])];
        for (int call = 0; call < 50; call++)
        {
            float[] input = Noise(stages[0].InputSize, 1);
            float[] values = input;
            foreach (var (stage, state) in stages.Zip(states))
            {
                float[] output = new float[stage.OutputSize];
                stage.Step(values, output, state, call);
                values = output;
            }

            yield return (input, values);
        }
    }

    private CausalConvolutionStage[] Blocks(int width, params int[] dilations) =>
        [.. dilations.Select(dilation => new CausalConvolutionStage(Map(3 * width, width), dilation))];

    private AffineMap Map(int inputs, int outputs) =>
        new(new FloatTensor(Noise(inputs * outputs, 0.1), inputs, outputs), Noise(outputs, 0.5));

    private float[] Noise(int count, double deviation) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)_random.Normal(deviation))];
}
