using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Tcn;

namespace Locomode.Tests.Learning;

/// <summary>What every method must do, for modes and for phases.</summary>
public class MethodContractTests
{
    private static readonly Recording Walk = Lab.Unseen.Modes.Slice(600, 2100);

    public static TheoryData<string> Methods => [.. MethodCatalogue.All.Select(method => method.Name)];

    public static MatrixTheoryData<string, bool> Models =>
        new(MethodCatalogue.All.Select(method => method.Name), [false, true]);

    [Theory]
    [MemberData(nameof(Models))]
    public void It_learns_what_holds_for_a_new_person(string method, bool phases)
    {
        var model = Lab.Trained(method, phases);
        var scores = Lab.Score(model, phases ? Lab.Newcomer.Phases : Lab.Newcomer.Modes);
        Assert.Equal(phases, model.IsPhaseModel);

        // Always giving the commonest label has a macro F1 of 14 or less. chmm never sees the labels, and
        // window-hmm cannot tell one posture from another.
        int floor = method switch
        {
            "chmm" => 20,
            "window-hmm" when !phases => 45,
            _ => 55,
        };
        Assert.InRange(scores.MacroF1!.Value, floor, 100);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void It_is_causal(string method, bool phases)
    {
        var model = Lab.Trained(method, phases);
        var whole = Lab.Decide(model, Walk);
        var otherFuture = Lab.Decide(model, Walk.Changed((row, _, value) => row < 777 ? value : value / 2));
        Assert.Equal(whole[..777], Lab.Decide(model, Walk.Slice(0, 777)));
        Assert.Equal(whole[..777], otherFuture[..777]);
        Assert.NotEqual(whole[777..], otherFuture[777..]);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void It_is_the_same_after_saving_and_loading(string method, bool phases)
    {
        var model = Lab.Trained(method, phases);
        var loaded = Model.Load(new MemoryStream(Lab.Bytes(model)));
        Assert.Equal(Lab.Decide(model, Walk), Lab.Decide(loaded, Walk));
        Assert.Equal(Lab.Bytes(model), Lab.Bytes(loaded));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void It_allocates_nothing_in_a_step_and_a_reset_forgets_everything(string method, bool phases)
    {
        var recognizer = new Recognizer(Lab.Trained(method, phases));
        var damaged = Walk.Without(row => row is > 300 and < 500)
            .Changed((row, _, value) => row % 400 < 10 ? float.NaN : value);
        var first = new Decision[damaged.Rows];
        var second = new Decision[damaged.Rows];
        Play(first);
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Play(second)));
        Assert.Equal(first, second);

        // The least of a few runs counts, since the runtime itself allocates when it recompiles a method.
        long Play(Decision[] decisions)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            recognizer.Reset();
            for (int row = 0; row < damaged.Rows; row++)
            {
                decisions[row] = recognizer.Step(damaged.TimesS[row], damaged.Sample(row));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void A_prolonged_crop_stays_in_its_mode_by_jumping_back_whole_strides()
    {
        // Strides of 50 ticks, and a mode that ends after four of them.
        float[] values = [.. Enumerable.Range(0, 400).Select(tick => MathF.Sin(MathF.Tau * tick / 50))];
        int[] labels = [.. values.Select((_, tick) => tick / 200)];
        double[] path = new Prolonging(50, [1]).Path(
            new TickRun("ann", values, labels, labels),
            0,
            1,
            1000,
            1,
            new SeededRandom(1)
        );
        Assert.InRange(path.Max(), 150, 199);
        Assert.All(path.Index(), tick => Assert.Equal(tick.Index % 50, tick.Item % 50));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void One_model_serves_many_threads(string method)
    {
        var model = Lab.Trained(method);
        var alone = Lab.Decide(model, Walk);
        Assert.All(new TrainingRun { Threads = 4 }.Map(4, _ => Lab.Decide(model, Walk)), shared =>
            Assert.Equal(alone, shared)
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_seed_gives_the_same_bytes_at_any_thread_count_and_another_seed_other_weights(string method)
    {
        Recording[] recordings = [.. Lab.Recordings().Select(recording => recording.Slice(700, 1500))];
        string settings =
            $"calibrate=true {method switch { "tcn" => "steps=20", "lstm" or "lreal" => "epochs=1", _ => "" }}";
        var model = Lab.Train(recordings, method, settings, new TrainingRun { Threads = 1 });
        Assert.Equal(
            Lab.Bytes(model),
            Lab.Bytes(Lab.Train(recordings, method, settings, new TrainingRun { Threads = 3 }))
        );
        var other = Lab.Train(recordings, method, settings, new TrainingRun { Seed = 2 });
        Assert.NotEqual(
            Lab.Bytes(model),
            Lab.Bytes(new Model(other.Parts with { Provenance = model.Parts.Provenance }))
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Awkward_channels_and_labels_still_give_a_finite_usable_model(string method)
    {
        // Channel 0 is constant, 1 is clipped at a rail, and 3 is a copy of 2. The label 7 has one row, the last.
        var awkward = Lab.Recordings(phases: true)
            .Append(Lab.Unseen.Phases)
            .Select(recording =>
                recording
                    .Changed(
                        (row, channel, value) =>
                            channel switch
                            {
                                0 => 5,
                                1 => Math.Min(value, 9.5f),
                                3 => recording.Sample(row)[2],
                                _ => value,
                            }
                    )
                    .WithLabels(label => label == "swing" ? "1" : "3")
                    .Slice(1000, 2500)
            )
            .ToArray();
        awkward[0].Labels[^1] = "7";
        awkward[1].Labels[500] = awkward[1].Labels[500] == "1" ? "3" : "1";
        var model = Model.Load(new MemoryStream(Lab.Bytes(Lab.Train(awkward[..^1], method))));
        var scores = Lab.Score(model, awkward[^1]);
        Assert.Equal(["1", "3", "7"], model.Labels);
        Assert.InRange(scores.Share(DecisionStatus.Fault)!.Value, 0, 1);

        // The mode network of lreal never trains on the first third of a phase, so it changes late.
        int floor = method switch
        {
            "chmm" => 40,
            "lreal" => 70,
            _ => 80,
        };
        Assert.InRange(scores.Accuracy!.Value, floor, 100);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Recordings_of_one_activity_each_can_be_learned_from(string method)
    {
        Recording[] cut =
        [
            .. Lab.Recordings()
                .SelectMany(recording =>
                    recording
                        .Episodes()
                        .Where(episode => episode.Label is "sit" or "stair_up")
                        .Select(episode => recording.Slice(episode.Start + 100, episode.End))
                ),
        ];
        var model = Lab.Train(cut, method, method == "tcn" ? "steps=60" : "");
        Assert.False(model.IsPhaseModel);
        Assert.InRange(Lab.Score(model, cut).Accuracy!.Value, 85, 100);
    }
}
