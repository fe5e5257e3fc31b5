using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Export.C;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods;
using Locomode.Stages;

namespace Locomode.Tests.Device;

public class CExportTests : Scratch
{
    private static readonly Recording Walk = Lab.Unseen.Modes;

    public static TheoryData<string> Methods => [.. MethodCatalogue.All.Select(method => method.Name)];

    // A start with no values, a bridged hole, a spike, a short and a long outage, and one and then all channels frozen.
    private static Recording Faulty =>
        Walk.Changed(
            (row, channel, value) =>
                row switch
                {
                    < 3 or 300 or (>= 900 and < 930) or (>= 1500 and < 1700) => float.NaN,
                    600 when channel == 1 => float.PositiveInfinity,
                    >= 2200 and < 2400 when channel == 2 => 0.5f,
                    >= 2800 and < 2860 => Walk.Sample(2800)[channel],
                    _ => value,
                }
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_row_is_as_on_the_host_for_modes(string method) =>
        CProgram.AssertSameAsHost(Lab.Trained(method), Folder, Walk, Faulty);

    [Theory]
    [InlineData("tcn")]
    [InlineData("gmm-hmm")]
    [InlineData("lreal")]
    public void Every_row_is_as_on_the_host_for_phases(string method) =>
        CProgram.AssertSameAsHost(Lab.Trained(method, phases: true), Folder, Walk, Faulty);

    [Theory]
    [InlineData("lstm", "output=number layers=2 last_step=true epochs=1")]
    [InlineData("lstm", "transition_class=true epochs=1")]
    [InlineData("lreal", "rule_block=false attention=false epochs=1")]
    [InlineData("window-hmm", "step_ms=30")]
    public void So_it_is_with_the_other_stages(string method, string settings)
    {
        string[] channels = ["qw", "qx", "qy", "qz", .. Walk.Channels[4..]];
        var model = Lab.Train(
            [.. Lab.Recordings()[..2].Select(one => one with { Channels = channels })],
            method,
            settings
        );
        CProgram.AssertSameAsHost(model, Folder, Walk);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(125)]
    [InlineData(58.8)]
    [InlineData(30)]
    public void So_it_is_at_another_rate(double rateHz) =>
        CProgram.AssertSameAsHost(Lab.Phases, Folder, Lab.Simulate(3, 9, rateHz).Phases);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void So_it_is_with_8_bit_weights(bool phases) =>
        CProgram.AssertSameAsHost(Lab.Trained("tcn", phases), "int8", Folder, Walk, Faulty);

    [Fact]
    public void So_it_is_with_labels_1_3_7_and_a_forbidden_change()
    {
        Recording[] numbered =
        [
            .. Lab.Recordings()
                .Select(one =>
                    one.WithLabels(l =>
                        l == "level" ? "1"
                        : l is "sit" or "stand" ? "3"
                        : "7"
                    )
                ),
        ];
        CProgram.AssertSameAsHost(
            Lab.Train(numbered, "lda", rules: Rules.Load(Write("rules", "forbid: [1 -> 7]"))),
            Folder,
            Walk
        );
        Assert.Contains("\"1\", \"3\", \"7\"", File.ReadAllText(At("knee.c")));
    }

    [Fact]
    public void So_it_is_with_values_at_and_beside_a_trees_threshold()
    {
        const float threshold = 0.1f;
        var general = Lab.Trained("tree").Parts;
        int labels = general.Outputs.Leading.Labels.Length;
        float[] scores = [.. Enumerable.Range(0, 3 * labels).Select(at => at % labels == at / labels ? 0 : -9f)];
        var tree = new TreeStage(
            Walk.Channels.Length,
            [0, 0, 0],
            [threshold, 0, 0],
            [1, 0, 0],
            new FloatTensor(scores, 3, labels)
        );
        var model = new Model(general with { Pipeline = new Pipeline([tree]) });
        float[] values = [MathF.BitDecrement(threshold), threshold, MathF.BitIncrement(threshold)];
        var recording = Walk.Slice(0, 300).Changed((row, channel, value) => channel == 0 ? values[row % 3] : value);
        Assert.Equal([1, 1, 2, 1, 1, 2], Lab.Decide(model, recording)[..6].Select(decision => decision.LabelIndex));
        CProgram.AssertSameAsHost(model, Folder, recording);
    }

    [Fact]
    public void So_it_is_on_real_recordings()
    {
        var recordings = DataSet.Load([Needs.RealData("hugadb/01")], new ReadOptions(), _ => { });
        CProgram.AssertSameAsHost(
            Lab.Train(recordings[..8], "tcn", "width=32 blocks=7"),
            Folder,
            [.. recordings[8..12]]
        );
    }

    [Fact]
    public void Weights_are_printed_exactly()
    {
        var random = new SeededRandom(1);
        var floats = Enumerable
            .Range(0, 10_000)
            .Select(_ => BitConverter.UInt32BitsToSingle((uint)random.NextBits()))
            .Where(float.IsFinite);
        Assert.All(floats.Append(3), value =>
            Assert.Equal(value, float.Parse(CSource.Literal(value)[..^1], CultureInfo.InvariantCulture))
        );
        Assert.Equal("3.0f", CSource.Literal(3));
    }

    [Fact]
    public void Two_models_with_awkward_names_link_into_one_cpp_program_and_load_in_python()
    {
        string[] labels = ["a\"b\\", "what??/", "*/ lm_x $FILE", "Treppe \u00FC1", "new\nline", "%s", "\"\"\""];
        var parts = Lab.Modes.Parts;
        Export(
            new Model(
                parts with
                {
                    Outputs = parts.Outputs.With<LabelOutput>(output => output with { Labels = labels }),
                    Channels = ["a b", "a-b", "1 (m/s\u00B2)", .. parts.Channels[3..]],
                }
            ),
            "mode"
        );
        Export(Lab.Phases, "Phase2");
        string main = Write(
            "main.cpp",
            """
            #include <cstdio>
            #include "mode.h"
            #include "Phase2.h"
            int main() {
                for (int label = 0; label < MODE_LABELS; label++) std::printf("%s|", mode_labels[label]);
                return mode_selftest() + Phase2_selftest() + PHASE2_CHANNELS - 11;
            }
            """
        );
        foreach (string language in new[] { "c", "c++" })
        {
            Tool.RunProgram(
                    Needs.Program("gcc"),
                    [
                        .. CProgram.Strict,
                        main,
                        "-x",
                        language,
                        .. Directory.GetFiles(Folder, "*.c"),
                        "-lm",
                        "-o",
                        At("both"),
                    ]
                )
                .Succeeded();
            Assert.Equal($"{string.Join('|', labels)}|", Tool.RunProgram(At("both")).Succeeded().Output);
        }

        Tool.RunProgram("gcc", "-shared", "-fPIC", At("mode.c"), At("mode_shared.c"), "-lm", "-o", At("mode_shared.so"))
            .Succeeded();
        string script = Write(
            "use.py",
            $$"""
            import ctypes, mode
            sample = [{{string.Join(
                ", ",
                Walk.Sample(0).ToArray().Select(v => v.ToString(CultureInfo.InvariantCulture))
            )}}]
            class Inputs(ctypes.Structure):
                _fields_ = mode.INPUTS
            library, outputs = ctypes.CDLL(mode.__file__.replace(".py", "_shared.so")), mode.Decision()
            library.mode_osl_init()
            library.mode_osl_step(ctypes.byref(Inputs(*sample)), ctypes.byref(outputs))
            library.mode_osl_cleanup()
            print(mode.Recognizer().step(sample).label, outputs.label, mode.STATUSES[outputs.status], mode.LABELS[6], mode.INPUTS[1][0])
            """
        );
        int first = Lab.Decide(Lab.Modes, Walk)[0].LabelIndex;
        Assert.Equal([$"{first} {first} warmup \"\"\" a_b_1"], Tool.RunProgram(Needs.Program("python3"), script).Lines);
    }

    [Theory]
    [InlineData("--name", "../knee")]
    [InlineData("--name", "2legs")]
    [InlineData("--name", "math")]
    [InlineData("--rate", "2")]
    public void A_name_or_rate_that_cannot_work_is_refused(string flag, string value) =>
        Tool.Run("export", Save(Lab.Modes), "--format", "c", "--out", At("out"), flag, value).Failed(2, flag);

    private void Export(Model model, string name) =>
        Tool.Run("export", Save(model, $"{name}.model"), "--format", "c", "--out", Folder).Succeeded();
}
