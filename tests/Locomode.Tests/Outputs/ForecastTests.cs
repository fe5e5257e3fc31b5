using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Tcn;
using Locomode.Learning.Methods.Tcn.Teaching;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Tests.Outputs;

public class ForecastTests : Scratch
{
    private static readonly string[] Quick =
    [
        .. "steps=250 width=16 blocks=5 watch_steps=300 calibrate=false".Split(' ').Select(one => $"--set={one}"),
    ];

    [Fact]
    public void A_forecast_is_the_columns_later_value_and_unknown_across_a_gap_or_the_end()
    {
        var recording = Read(Ramp(), ["label", "label+20ms"], ["x+25ms"]);

        Assert.Equal(["y"], recording.Channels);
        Assert.Equal(["label", "label+20ms", "x+25ms"], recording.Outputs.Select(column => column.Name));
        float[] later = recording.Targets[0].Values;
        Assert.Equal(2.5, later[0], 1e-3);
        Assert.Equal([97, 98, 99, 197, 198, 199], Enumerable.Range(0, 200).Where(row => float.IsNaN(later[row])));
        Assert.Equal<string?[]>(
            ["sit", "stand", null],
            [.. recording.LabelColumns[1].Labels[47..49], recording.LabelColumns[1].Labels[98]]
        );
    }

    [Fact]
    public void A_column_that_really_has_the_name_wins()
    {
        var recording = Read(
            Write("own.csv", File.ReadAllText(Ramp()).Replace(",y,", ",x+25ms,")),
            ["label"],
            ["x+25ms"]
        );

        Assert.Equal(["x"], recording.Channels);
        Assert.Null(recording.Targets[0].Forecast);
    }

    [Fact]
    public void Only_a_forecast_column_that_is_named_in_full_is_a_channel_too()
    {
        Assert.Equal(["y"], Read(Ramp(), ["label"], ["x+25ms"], "*").Channels);
        Assert.Equal(["x", "y"], Read(Ramp(), ["label"], ["x+25ms"], "x", "*").Channels);
        Tool.Run("train", Ramp(), "--target", "x", "--target", "x+25ms", "--channels", "x,y", "--out", At("m"))
            .Failed(1, "cannot be a channel");
    }

    [Theory]
    [InlineData("x+0ms", 2, "over 0")]
    [InlineData("x+99999ms", 2, "10000 ms")]
    [InlineData("z+25ms", 1, "no column 'z'")]
    public void A_forecast_that_cannot_be_is_refused(string target, int code, string cause) =>
        Tool.Run("train", Ramp(), "--target", target, "--out", At("m")).Failed(code, cause);

    [Fact]
    public void Any_method_learns_a_forecast_of_the_labels_alone_and_is_scored_on_that()
    {
        string lab = SaveAll(Lab.Recordings(), "lab");
        string[] train = ["train", lab, "--method", "lda", "--set", "watch=false", "--set", "calibrate=false"];
        Tool.Run([.. train, "--label", "label+300ms", "--out", At("ahead.model")]).Succeeded();

        var scores = Tool.Run("evaluate", At("ahead.model"), Save(Lab.Unseen.Modes, "new.csv"), "--json").Json;

        Assert.Equal(300, Model.Load(At("ahead.model")).Parts.Outputs.Leading.HorizonMs);
        Assert.Equal(Lab.Unseen.Modes.Labels.Skip(30).Count(label => label is not null), (int)scores["samples"]!);
    }

    [Fact]
    public void On_the_mirrored_side_a_forecast_is_of_the_other_leg()
    {
        Write("lab/locomode.yaml", "channels: [r_x]\nmirror: {label: l_phase, channels: {r_x: l_x, r_y: -l_y}}");
        string path = Write("lab/ann/a.csv", "time,r_x,l_x,r_y,l_y,r_phase,l_phase\n0,1,2,3,4,a,b\n0.01,2,3,5,6,c,d\n");
        var choices = new ReadChoices { Outputs = OutputChoice.Of(["r_phase", "r_phase+10ms"], null, ["r_y+10ms"]) };

        var sides = DataSet.Load([path], new ReadOptions { Choices = choices }, _ => { });

        Assert.Equal(
            [("c", 5f), ("d", -6f)],
            sides.Select(one => (one.LabelColumns[1].Labels[0]!, one.Targets[0].Values[0]))
        );
    }

    [Fact]
    public void An_experiment_may_name_the_forecasts_column_as_a_channel()
    {
        SaveAll(Lab.Recordings(), "lab");
        string file = Write(
            "sweep.yaml",
            "data: lab\nfolds: 2\ntargets: [knee_angle+100ms]\nchannels: [knee_angle, thigh_*]\n"
                + "set: {steps: 2, watch: false, calibrate: false}"
        );

        Tool.Run("run", file, "--out", At("out")).Succeeded();

        Assert.Contains("targets.knee_angle+100ms.baseline_rmse", File.ReadLines(At("out/results.csv")).First());
    }

    [Fact]
    public void What_needs_labels_or_episodes_refuses_a_model_of_a_forecast_alone()
    {
        string lab = SaveAll(Lab.Recordings().DistinctBy(one => one.Subject), "lab");
        string[] flags = ["--label", "none", "--target", "knee_angle+100ms", "--set=steps=1", "--set=watch=false"];

        Tool.Run(["crossval", lab, "--split", "within", .. flags]).Failed(1, "only one episode");
        Tool.Run(["curve", "people", lab, "--people", "1", .. flags]).Failed(1, "no labels");
    }

    [Fact]
    public void Training_anew_on_the_models_own_labels_is_refused_since_it_would_lose_the_other_outputs() =>
        Tool.Run([
                "personalize",
                Save(Controller.Model),
                Save(Lab.Newcomer.Modes, "new.csv"),
                "--unlabelled",
                "--strategy=own",
                "--out",
                At("m"),
            ])
            .Failed(2, "further outputs");

    // On a ramp of one unit a tick, the truth so many ticks into a crop is how far the crop has gone by then.
    [Theory]
    [InlineData(0.5)]
    [InlineData(1.15)]
    public void A_forecast_stays_true_when_a_crop_is_played_at_another_speed(double speed)
    {
        var target = new NumberOutput("x+100ms", 0, 1000, 0) { HorizonMs = 100 };
        var data = TrainingSet.For(Lab.Phases, []) with { TickRateHz = 100 };
        double[] positions = [100, 100 + speed];
        var crop = new Crop(new Matrix(2, 1), null!, positions, speed);
        var values = new Matrix(2, 1);

        new NumberHead(target, data, Lab.Settings("tcn", "target_weight=1")).Teach(
            values,
            crop,
            new NumberTruth([.. Enumerable.Range(10, 200).Select(later => (float)later)]),
            1,
            null
        );

        Assert.Equal(100 + (10 * speed), -1000 * values.Row(0)[0], 0.51);
    }

    [Fact]
    public void A_forecast_of_a_channel_changes_with_that_channels_gain_in_a_crop()
    {
        var recording = Read(Ramp(2000), ["label"], ["x+100ms"], "x", "y");
        var model = Lab.Train([recording], "tcn", "steps=1 rate_hz=100");
        var target = model.Parts.Outputs.Targets[0] with { ChangeDeviation = 1000, BandScale = 0 };
        var data = TrainingSet.For(model, [recording]);
        var settings = Lab.Settings("tcn", "gain_sd=0.5 target_weight=0.25");
        var crops = new CropSource(data, data.Standardize(), settings);
        var tape = new Tape();
        for (int seed = 0; seed < 10; seed++)
        {
            tape.Begin();
            var crop = crops.Draw(tape, new SeededRandom(seed));
            var values = new Matrix(crop.Positions.Length, 1);

            new NumberHead(target, data, settings).Teach(values, crop, crop.Run.Truths[1], 1, null);

            float shown = (crop.Input.Row(30)[0] - crop.Input.Row(20)[0]) * data.Guard.Deviation[0];
            Assert.Equal(crop.JumpsBetween(20, 31) ? 0 : shown, -1000 * values.Row(20)[0], 0.01);
        }
    }

    [Fact]
    public void No_forecast_is_taught_across_samples_that_the_guard_rejects()
    {
        var sound = Read(Ramp(400), ["label"], ["x+100ms"]);
        var model = Lab.Train([sound], "tcn", "steps=1 rate_hz=100");

        var run = TickRun.From(sound.Changed((row, _, y) => row is >= 50 and < 55 ? 1e9f : y), model.Parts)[0];

        Assert.Equal(Enumerable.Range(40, 10), Enumerable.Range(0, 100).Where(tick => !run.Truths[1].Teaches(tick)));
    }

    [Fact]
    public void A_forecast_beats_its_baseline_through_every_command_also_when_its_sensor_is_logged_otherwise()
    {
        const string name = "knee_angle+100ms";
        string model = At("knee.model");
        string[] columns =
        [
            "--label",
            "label",
            "--label",
            "label+300ms",
            "--target",
            name,
            "--channels",
            "knee_angle,*",
        ];
        Tool.Run(["train", SaveAll(Lab.Recordings(), "lab"), .. columns, .. Quick, "--out", model]).Succeeded();
        string usual = Save(Lab.Newcomer.Modes, "usual/new/walk.csv");
        var negated = Lab.Newcomer.Modes.Times(-1, "knee_angle");
        string other = Save(negated, "other/new/walk.csv");
        string level = SaveAll(negated.Only("level").Select((one, at) => one with { Name = $"{at}.csv" }), "level");

        Tool.Run("align", model, level, "--out", At("aligned.model")).Succeeded();
        Tool.Run("personalize", At("aligned.model"), other, "--set=finetune_steps=30", "--out", At("own.model"))
            .Succeeded();

        foreach (var (path, file) in new[] { (model, usual), (At("aligned.model"), other), (At("own.model"), other) })
        {
            var scores = Tool.Run("evaluate", path, file, "--json").Json;
            var errors = scores["targets"]![name]!;
            Assert.InRange((double)errors["rmse"]! / (double)errors["baseline_rmse"]!, 0, 0.6);
            Assert.InRange((double)scores["outputs"]!["label+300ms"]!["accuracy"]!, 60, 100);
        }

        string[] predicted = Tool.Run("predict", model, usual, "--bands", "--probabilities", "--reasons").Lines;
        Assert.StartsWith(
            $"time,label,confidence,status,label+300ms,label+300ms_confidence,{name},reason,{name}_low,{name}_high,p_level,",
            predicted[0]
        );
        Assert.Equal(
            predicted,
            Tool.Feed(File.ReadAllText(usual), "stream", model, "--bands", "--probabilities", "--reasons").Lines
        );
    }

    private static Recording Read(string path, string[] labels, string[] targets, params string[] channels)
    {
        var choices = new ReadChoices
        {
            Outputs = OutputChoice.Of(labels, null, targets),
            Channels = channels is [] ? null : channels,
        };
        return DataSet.Load([path], new ReadOptions { Choices = choices }, _ => { })[0];
    }

    // At 100 Hz, with half a second missing in the middle. The column x is the row's number.
    private string Ramp(int rows = 200) =>
        Write(
            "ramp.csv",
            Enumerable
                .Range(0, rows)
                .Select(row =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{(row + (row < rows / 2 ? 0 : 50)) / 100.0},{row + (rows > 200 ? Math.Sin(row) : 1e-6 * (row % 2))},{Math.Sin(row / 7.0)},{(row < 50 ? "sit" : "stand")}"
                    )
                )
                .Prepend("time,x,y,label")
        );
}
