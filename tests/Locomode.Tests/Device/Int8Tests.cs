using System.Globalization;
using System.Runtime.InteropServices;
using Locomode.Data.Statistics;
using Locomode.Export.C;
using Locomode.Export.Int8;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Tests.Device;

public class Int8Tests : Scratch
{
    private readonly SeededRandom _random = new(8);

    // No size is a multiple of four, and the last ticks are far beyond what 16 bits hold.
    [Theory]
    [InlineData("this computer")]
    [InlineData("m4f")]
    [InlineData("m0plus")]
    public void The_dsp_instructions_the_portable_c_and_the_host_give_the_same_bits(string core)
    {
        var parts = Lab.Modes.Parts;
        int channels = parts.Channels.Length;
        Stage[] stages =
        [
            new DenseStage(Map(channels, 18), rectified: true),
            new DenseStage(Map(18, 7), rectified: false),
            new CausalConvolutionStage(Map(21, 7), 1),
            new CausalConvolutionStage(Map(21, 7), 8),
            new DenseStage(Map(7, parts.Outputs.Leading.Labels.Length), rectified: false),
        ];
        var model = Int8Form.Of(new Model(parts with { Pipeline = new Pipeline(stages) }));
        float[][] ticks = [.. Enumerable.Range(0, 150).Select(tick => Noise(channels, tick < 100 ? 1 : 500))];
        Write("ticks.bin", MemoryMarshal.AsBytes(ticks.SelectMany(tick => tick).ToArray().AsSpan()).ToArray());
        CProgram.Write(new CExport(model, "knee", 100), Folder);

        var expected = Run(model.Parts.Pipeline, ticks).Select(scores => string.Concat(scores.Select(Bits)));
        string driver = CProgram.Source("ticks.c");
        Assert.Equal(expected, core.StartsWith('m') ? CProgram.OnArm(Folder, core, driver) : OnThisComputer(driver));
        if (core == "m4f")
        {
            Assert.Contains("ror #8", Tool.RunProgram("arm-none-eabi-objdump", "-d", At("board.elf")).Output);
        }
    }

    [Fact]
    public void Scores_stay_near_the_floats()
    {
        var pipeline = Lab.Modes.Parts.Pipeline;
        float[][] ticks = [.. Enumerable.Range(0, 1500).Select(tick => Lab.Unseen.Modes.Sample(2 * tick).ToArray())];
        float[] exact = [.. Run(pipeline, ticks).SelectMany(scores => scores)];
        float[] rounded = [.. Run(Int8Form.Of(pipeline), ticks).SelectMany(scores => scores)];
        Assert.InRange(exact.Zip(rounded, (a, b) => Math.Abs(a - b)).Max(), 1e-6, 0.02 * exact.Max(Math.Abs));
    }

    // As on raw EMG, where a wearer's quiet signal is amplified hundreds of times on its way through.
    [Fact]
    public void A_network_of_high_gain_keeps_its_precision_on_quiet_input()
    {
        Stage[] blocks = [.. Enumerable.Range(0, 7).Select(_ => new CausalConvolutionStage(Map(48, 16, bias: 0), 1))];
        var pipeline = new Pipeline([
            new DenseStage(Map(4, 16, bias: 0), rectified: false),
            .. blocks,
            new DenseStage(Map(16, 3, bias: 0), rectified: false),
        ]);
        float[][] ticks = [.. Enumerable.Range(0, 200).Select(_ => Noise(4, 0.05))];
        float[] exact = [.. Run(pipeline, ticks).SelectMany(scores => scores)];
        float[] rounded = [.. Run(Int8Form.Of(pipeline), ticks).SelectMany(scores => scores)];
        Assert.InRange(exact.Zip(rounded, (a, b) => Math.Abs(a - b)).Average(), 0, 0.05 * exact.Average(Math.Abs));
    }

    // So many equal weights would overflow a 32-bit sum if each were 127.
    [Fact]
    public void A_growing_input_saturates_the_output_and_never_turns_it_round()
    {
        static AffineMap Ones(int inputs, int outputs) =>
            new(new FloatTensor([.. Enumerable.Repeat(1f, inputs * outputs)], inputs, outputs), new float[outputs]);
        var network = new Int8NetworkStage([
            new DenseStage(Ones(1, 700), rectified: false),
            new DenseStage(Ones(700, 1), rectified: false),
        ]);
        float[] inputs = [float.MinValue, -1e6f, -60, -5, -1, 0, 1, 5, 60, 1e6f, float.MaxValue];
        float[] outputs = [.. inputs.Select(input => network.Apply([input])[0])];
        Assert.Equal(outputs.Order(), outputs);
        Assert.Equal(3500, outputs[7], 35f);
        Assert.Equal(outputs[^3], outputs[^1]);
        Assert.Equal(-outputs[^1], outputs[0]);
    }

    [Fact]
    public void Export_scores_both_forms_on_recordings()
    {
        string walk = Save(Lab.Unseen.Modes, "walk.csv");
        string[] lines = Export(Save(Lab.Modes), walk, "--format", "c", "--weights", "int8", "--rate", "1000").Lines;
        double evaluated = (double)Tool.Run("evaluate", Save(Lab.Modes), walk, "--json").Json["accuracy"]!;
        Assert.Equal(evaluated, Accuracy(lines[^2], "float"), 0.01);
        Assert.Equal(evaluated, Accuracy(lines[^1], "int8"), 0.5);

        static double Accuracy(string line, string weights)
        {
            string[] words = line.Split([' ', '%'], StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(weights, words[0]);
            return double.Parse(words[2], CultureInfo.InvariantCulture);
        }
    }

    [Fact]
    public void What_cannot_be_done_is_refused_and_nothing_is_written()
    {
        Export(Save(Lab.Trained("tree")), "--format", "c", "--weights", "int8").Failed(1, "tree", "--weights float");
        Export(Save(Lab.Modes), "--format", "onnx", "--weights", "int8").Failed(2, "--weights int8");
        Export(Save(Lab.Modes), At("missing.csv"), "--format", "c", "--weights", "int8").Failed(1, "missing.csv");
        Assert.False(Directory.Exists(At("out")));
    }

    private static string Bits(float value) =>
        BitConverter.SingleToUInt32Bits(value).ToString("X8", CultureInfo.InvariantCulture);

    private static IEnumerable<float[]> Run(Pipeline pipeline, float[][] ticks)
    {
        float[] state = new float[pipeline.StateSize];
        long[] calls = new long[pipeline.Stages.Count];
        foreach (float[] tick in ticks)
        {
            float[] scores = new float[pipeline.OutputSize];
            pipeline.Step(tick, scores, state, calls);
            yield return scores;
        }
    }

    private string[] OnThisComputer(string driver)
    {
        string[] checks = ["-std=c99", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];
        Tool.RunProgram(Needs.Program("gcc"), [.. checks, "-I", Folder, driver, "-lm", "-o", At("ticks")]).Succeeded();
        return Tool.RunProgram("sh", "-c", "cd \"$0\" && ./ticks", Folder).Lines;
    }

    private Outcome Export(params string[] arguments) => Tool.Run(["export", .. arguments, "--out", At("out")]);

    private float[] Noise(int count, double deviation) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)_random.Normal(deviation))];

    private AffineMap Map(int inputs, int outputs, double bias = 0.5) =>
        new(new FloatTensor(Noise(inputs * outputs, 0.4), inputs, outputs), Noise(outputs, bias));
}
