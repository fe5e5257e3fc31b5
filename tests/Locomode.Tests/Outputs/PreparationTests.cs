using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Export.Onnx;
using Locomode.Learning;
using Locomode.Mending;
using Locomode.Stages;
using Locomode.Tests.Device;
using Microsoft.ML.OnnxRuntime;

namespace Locomode.Tests.Outputs;

/// <summary>Channels that the model clock's mean would ruin, all simulated.</summary>
public class PreparationTests : Scratch
{
    private static readonly Lazy<Model> Oriented = new(() =>
        Lab.Train([.. Lab.Recordings().Select(one => Orientations(one))], "tcn")
    );

    [Fact]
    public void Raw_emg_gets_an_envelope_whatever_it_is_called_and_training_says_so()
    {
        List<string> told = [];
        var model = Lab.Train([Emg(1), Emg(2)], "tcn", "steps=100", new TrainingRun { Tell = told.Add });

        Assert.Contains("raw EMG, and given an envelope: left, right;", Assert.Single(told), StringComparison.Ordinal);
        Assert.InRange(Lab.Score(model, Emg(3)).Accuracy!.Value, 90, 100);
        CProgram.AssertSameAsHost(model, Folder, Emg(3));
        AssertOnnxPrepares(model, Emg(3));
    }

    [Fact]
    public void Raw_emg_at_a_tenth_of_its_rate_is_never_ok_and_the_commands_say_why()
    {
        var model = Lab.Train([Emg(1)], "lda");
        var slow = Emg(3).Without(row => row % 10 != 0) with { RateHz = 100 };
        string[][] commands =
        [
            ["predict", Save(model), Save(slow, "slow.csv")],
            ["export", Save(model), "--format", "c", "--rate", "100", "--out", At("c")],
        ];

        Assert.DoesNotContain(Lab.Decide(model, slow), decision => decision.Status == DecisionStatus.Ok);
        Assert.All(commands, command =>
            Assert.Contains("1000 Hz of training, and not at 100 Hz", Tool.Run(command).Error, StringComparison.Ordinal)
        );
        CProgram.AssertSameAsHost(model, Folder, slow);
    }

    [Fact]
    public void Onnx_makes_the_mends_and_holds_the_last_good_value_for_a_missing_one()
    {
        var lossy = Combined.Raw.Changed(
            (row, channel, value) => row % 50 == 49 && channel == row % 7 ? Combined.MissingCode : value
        );

        AssertOnnxPrepares(Combined.Model, lossy);
    }

    [Theory]
    [InlineData("none", new bool[0])]
    [InlineData("knee,r*", new[] { false, true, true })]
    public void The_user_can_choose_the_channels(string setting, bool[] expected)
    {
        var model = Lab.Train([Emg(1)], "lda", $"envelope={setting}");

        Assert.Equal(
            expected,
            model.Parts.Preparation.OfType<EnvelopeStage>().SelectMany(one => one.Floors).Select(floor => floor > 0)
        );
    }

    [Theory]
    [InlineData("envelope=*", false)]
    [InlineData("envelope=* splice=true", true)]
    [InlineData("envelope=left", true)]
    [InlineData("envelope=left splice=false", false)]
    public void Clips_of_emg_alone_are_not_spliced_unless_asked(string settings, bool spliced)
    {
        Recording[] clips = [.. Emg(1).Episodes().Select(episode => Emg(1).Slice(episode.Start, episode.End))];

        float[] Weights(string more) =>
            [.. ((DenseStage)Lab.Train(clips, "tcn", $"steps=2 {more}").Parts.Pipeline.Stages[^1]).Map.Weights.Values];

        Assert.Equal(spliced, !Weights(settings).SequenceEqual(Weights($"{settings.Split(' ')[0]} splice=false")));
    }

    [Fact]
    public void Other_signals_are_left_alone_at_any_rate()
    {
        Assert.Empty(Lab.Train([Lab.Simulate(1, 1, rateHz: 1000).Modes], "lda").Parts.Preparation);
    }

    [Fact]
    public void The_sign_of_a_quaternion_and_the_wrap_of_an_angle_change_no_decision()
    {
        var plain = Lab.Decide(Oriented.Value, Orientations(Lab.Newcomer.Modes));

        var flipped = Lab.Decide(Oriented.Value, Orientations(Lab.Newcomer.Modes, otherwise: true));

        Assert.DoesNotContain(flipped, one => one.Status == DecisionStatus.Fault);
        Assert.InRange(plain.Zip(flipped).Count(pair => pair.First.Label != pair.Second.Label), 0, 3);
        Assert.InRange(Lab.Score(Oriented.Value, Orientations(Lab.Newcomer.Modes)).Accuracy!.Value, 80, 100);
    }

    [Fact]
    public void The_c_and_onnx_make_them_continuous_alike()
    {
        var recording = Orientations(Lab.Newcomer.Modes, otherwise: true);

        CProgram.AssertSameAsHost(Oriented.Value, Folder, recording);
        AssertOnnxPrepares(Oriented.Value, recording);
    }

    [Fact]
    public void A_heading_that_goes_round_and_round_is_brought_back()
    {
        var runner = new PipelineRunner(new Pipeline([new UnwrapStage([360], [0])]));

        float[] unwrapped = [.. Enumerable.Range(0, 200).Select(Turn)];

        Assert.Equal(260, unwrapped[26]);
        Assert.InRange(unwrapped.Max(), 270, 280);

        float Turn(int step)
        {
            runner.Step([MathF.IEEERemainder(10 * step, 360)]);
            return runner.Output[0];
        }
    }

    // Noise whose size tells the mode, beside a slow angle that tells nothing.
    private static Recording Emg(int seed)
    {
        var random = new SeededRandom(seed);
        bool[] leftWorks = [.. Enumerable.Range(0, 30_000).Select(row => row / 5000 % 2 == 0)];
        return Lab.Unseen.Modes with
        {
            Channels = ["left", "right", "knee"],
            RateHz = 1000,
            TimesS = [.. leftWorks.Select((_, row) => row / 1000.0)],
            Labels = [.. leftWorks.Select(left => left ? "stand" : "sit")],
            Values =
            [
                .. leftWorks.SelectMany((left, row) => new[] { Noise(left), Noise(!left), MathF.Sin(row / 150f) }),
            ],
        };

        float Noise(bool works) => (float)random.Normal(works ? 0.2 : 0.05);
    }

    // The knee as a roll about 180 degrees, and the thigh's tilt as a quaternion.
    private static Recording Orientations(Recording recording, bool otherwise = false) =>
        recording with
        {
            Channels = ["roll", "q_w", "q_x", "q_y", "q_z", "gyro"],
            Values =
            [
                .. recording
                    .Values.Chunk(recording.Channels.Length)
                    .SelectMany(
                        (all, row) =>
                        {
                            float sign = otherwise && row / 77 % 2 == 0 ? -1 : 1;
                            var (sin, cos) = MathF.SinCos(MathF.Atan2(all[0], 3 + Math.Abs(all[1])) / 2);
                            float roll = 150 + all[6];
                            return new[]
                            {
                                otherwise ? roll : MathF.IEEERemainder(roll, 360),
                                sign * cos,
                                sign * 0.1f * sin,
                                sign * sin,
                                sign * 0.05f * cos,
                                all[5],
                            };
                        }
                    ),
            ],
        };

    private static void AssertOnnxPrepares(Model model, Recording recording)
    {
        var (bytes, stateSize) = OnnxExport.IntakeOf(model)!.Value;
        using var session = new InferenceSession(bytes);
        using var run = new RunOptions();
        var intake = new PipelineRunner(model.Parts.Intake()!);
        var mender = new Mender(model.Parts.Mends, model.Parts.Channels);
        float[] state = new float[stateSize];
        float[] held = [];
        for (int row = 0; row < 1500; row++)
        {
            float[] sample = [.. recording.Sample(row)];
            using var sampleValue = OrtValue.CreateTensorValueFromMemory(sample, [1, sample.Length]);
            using var stateValue = OrtValue.CreateTensorValueFromMemory(state, [1, state.Length]);
            using var outputs = session.Run(
                run,
                ["tick", "state"],
                [sampleValue, stateValue],
                ["prepared", "next_state"]
            );
            state = [.. outputs[1].GetTensorDataAsSpan<float>()];
            held = [.. mender.Mended(sample).ToArray().Select((value, at) => float.IsNaN(value) ? held[at] : value)];
            intake.Step(held);
            Reference.Close(intake.Output, outputs[0].GetTensorDataAsSpan<float>().ToArray(), 1e-4);
        }
    }
}
