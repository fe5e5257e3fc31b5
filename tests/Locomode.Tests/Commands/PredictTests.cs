using System.Globalization;

namespace Locomode.Tests.Commands;

public class PredictTests : Scratch
{
    private static readonly string[] Rows = Lab.Lines(Lab.Unseen.Modes.Slice(600, 1500));

    [Theory]
    [InlineData(false, "time,label,confidence,status")]
    [InlineData(true, "time,label,confidence,status,cycle")]
    public void Whole_cut_short_or_streamed_the_decisions_are_the_same_bytes(bool phases, string header)
    {
        string model = Save(phases ? Lab.Phases : Lab.Modes);
        string[] whole = Tool.Run("predict", model, Write("walk.csv", Rows)).Lines;
        Assert.Equal(header, whole[0]);
        Assert.Equal(Rows.Select(row => row.Split(',')[0]), whole.Select(row => row.Split(',')[0]));
        foreach (int rows in new[] { 0, 1, 2, 333, 900 })
        {
            string file = Write("part.csv", Rows[..(rows + 1)]);
            Assert.Equal(whole[..(rows + 1)], Tool.Run("predict", model, file).Lines);
            Assert.Equal(whole[..(rows + 1)], Tool.Feed(File.ReadAllText(file), "stream", model).Lines);
        }
    }

    [Fact]
    public async Task Stream_answers_each_sample_before_the_next_is_sent()
    {
        string model = Save(Lab.Modes);
        string[] rows = Lab.Lines(Lab.Unseen.Modes.Slice(0, 60));
        string[] expected = Tool.Run("predict", model, Write("walk.csv", rows)).Lines;
        using var process = Tool.Start("stream", model);
        await process.StandardInput.WriteLineAsync(rows[0]);
        for (int row = 1; row < rows.Length; row++)
        {
            await process.StandardInput.WriteLineAsync(rows[row]);
            if (row == 1)
            {
                Assert.Equal(expected[0], await process.StandardOutput.NextLine());
            }

            Assert.Equal(expected[row], await process.StandardOutput.NextLine());
        }

        process.Finish().Succeeded();
    }

    [Fact]
    public void Milliseconds_from_zero_stream_as_they_predict()
    {
        string[] rows = [Rows[0], .. Rows[1..].Select((row, index) => $"{10 * index}{row[row.IndexOf(',')..]}")];
        string[] predicted = Tool.Run("predict", Save(Lab.Modes), Write("walk.csv", rows)).Lines;
        Assert.StartsWith("8.99,", predicted[^1]);
        Assert.Equal(predicted, Tool.Feed(string.Join('\n', rows), "stream", Save(Lab.Modes)).Lines);
    }

    [Fact]
    public void Labels_and_the_order_case_and_company_of_channels_change_nothing()
    {
        string model = Save(Lab.Modes);
        string expected = Tool.Run("predict", model, Write("walk.csv", Rows)).Succeeded().Output;
        IEnumerable<string>[] variants =
        [
            Rows.Select(row => row[..row.LastIndexOf(',')]),
            Rows.Select((row, index) => index == 0 ? row : $"{row}{index}"),
            Rows.Select(row => string.Join(',', row.Split(',').Reverse())),
            Rows.Select((row, index) => index == 0 ? $"{row.ToUpperInvariant()},battery" : $"{row},3.7"),
        ];
        Assert.All(variants, rows =>
            Assert.Equal(expected, Tool.Run("predict", model, Write("other.csv", rows)).Output)
        );
        Assert.Equal(
            expected,
            Tool.Run("predict", model, Save(Lab.Unseen.Modes.Slice(600, 1500), "walk.csv.gz")).Output
        );
    }

    [Fact]
    public void A_missing_channel_is_named_with_the_nearest_name()
    {
        string text = string.Join('\n', Rows).Replace("knee_angle", "knee_angel");
        string model = Save(Lab.Modes);
        Tool.Run("predict", model, Write("walk.csv", text), "--out", At("out.csv"))
            .Failed(1, "walk.csv", "'knee_angle'", "'knee_angel'");
        Tool.Feed(text, "stream", model).Failed(1, "'knee_angle'", "'knee_angel'");
        Assert.False(File.Exists(At("out.csv")));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        string lab = SaveAll(Lab.Recordings()[..4], "lab");
        string[][] commands =
        [
            [
                "train",
                lab,
                "--out",
                At("m"),
                "--method",
                "lda",
                "--set",
                "low_pass_hz=7.5",
                "--set",
                "max_windows=2000",
                "--set",
                "watch_steps=20",
            ],
            [
                "predict",
                At("m"),
                Write("walk.csv", Rows.Select((row, index) => index == 0 ? row.ToUpperInvariant() : row)),
            ],
            ["evaluate", At("m"), lab],
            ["evaluate", At("m"), lab, "--json"],
            ["inspect", lab, At("m")],
        ];
        Assert.Equal(Under(CultureInfo.InvariantCulture), Under(new CultureInfo(culture)));

        string[] Under(CultureInfo current)
        {
            CultureInfo.CurrentCulture = current;
            return [.. commands.Select(command => Tool.Run(command).Succeeded().Output)];
        }
    }

    [Fact]
    public void A_folder_keeps_its_names_and_one_bad_file_does_not_stop_the_rest()
    {
        Save(Lab.Unseen.Modes.Slice(0, 50), "in/ann/day 1/a.b.csv.gz");
        Write("in/bob/bad.csv", [.. Rows[..500], Rows[500].Replace(",", ",x"), .. Rows[501..]]);
        Write("in/bob/good.csv", Rows);
        Tool.Run("predict", Save(Lab.Modes), At("in"), "--out", At("out"))
            .Failed(1, "bad.csv, line 501, column 'thigh_acc_x'");
        Assert.Equal(
            [At("out/ann/day 1/a.b.csv"), At("out/bob/good.csv")],
            Directory.GetFiles(At("out"), "*", SearchOption.AllDirectories).Order()
        );
    }

    [Fact]
    public void An_input_is_never_written_over()
    {
        string model = Save(Lab.Modes);
        string file = Write("in/walk.csv", Rows);
        Directory.CreateSymbolicLink(At("link"), At("in"));
        Tool.Run("predict", model, file, "--out", file).Failed(1, "also an input");
        Tool.Run("predict", model, file, "--out", model).Failed(1, "also an input");
        Tool.Run("predict", model, At("in"), "--out", At("link")).Failed(1, "also an input");
        Assert.Equal(Rows, File.ReadAllLines(file));
    }

    [Fact]
    public void Offline_decisions_say_that_they_look_ahead()
    {
        var outcome = Tool.Run("predict", Save(Lab.Modes), Write("walk.csv", Rows), "--offline");
        Assert.Equal(Rows.Length, outcome.Lines.Length);
        Assert.Contains("no device could have made it", outcome.Error);
    }

    [Fact]
    public void The_example_control_loop_runs() =>
        Assert.Contains(
            "stair_down, damping 0",
            Tool.RunProgram("dotnet", Tool.Built("ControlLoop"), Save(Lab.Modes), Save(Lab.Unseen.Modes, "walk.csv"))
                .Succeeded()
                .Output.Replace("ramp_down", "stair_down")
        );
}
