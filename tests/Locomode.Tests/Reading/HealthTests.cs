using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Fitting;

namespace Locomode.Tests.Reading;

public class HealthTests : ReadingTest
{
    [Theory]
    [InlineData(
        "g",
        "thigh_acc_z is about 9.8 times smaller in scale than in the rest. The cause may be g against",
        true
    )]
    [InlineData(
        "degrees",
        "shank_gyro_y is about 57 times larger in scale than in the rest. The cause may be degrees",
        true
    )]
    [InlineData("upside down", "shank_acc_z has the opposite sign", true)]
    [InlineData("code", "21 values of exactly 99999 in shank_gyro_y", true)]
    [InlineData("wild", "wild values in shank_gyro_y", true)]
    [InlineData("dead", "dead, with no change at all: load", false)]
    [InlineData("clipped", "clipped at the sensor's limit: shank_gyro_y", false)]
    public void Inspect_names_the_odd_file_and_its_lines_mend_it(string trouble, string warning, bool hasMend)
    {
        string odd = Save(Spoiled(trouble), "lab/odd/walk.csv");
        string found = Assert.Single(Inspect(SaveAll(Lab.Recordings(), "lab")));

        Assert.Contains(warning, found);
        Assert.StartsWith(odd, found);
        if (hasMend)
        {
            Write("lab/locomode.yaml", found.Split('\n')[1..]);
            Assert.Empty(Inspect(At("lab")));
        }
    }

    [Fact]
    public void Healthy_recordings_get_no_warning_even_if_one_is_all_sitting()
    {
        string sitting = Save(Lab.Unseen.Modes.Slice(0, 340), "lab/ann/sit.csv");
        var outcome = Tool.Run("inspect", SaveAll(Lab.Recordings(), "lab")).Succeeded();
        Assert.Equal("", outcome.Error + Tool.Run("predict", Save(Lab.Modes), sitting).Error);
        Assert.Contains("4 people, 7 recordings", outcome.Output);
        Assert.Contains("'time' in seconds", outcome.Output);
    }

    [Theory]
    [InlineData("thigh_w thigh_x thigh_y thigh_z")]
    [InlineData("gyro_qw gyro_qx gyro_qy gyro_qz")]
    [InlineData("real i j k")]
    public void A_quaternion_with_another_heading_or_sign_needs_no_factor(string names)
    {
        foreach (var (person, heading) in new[] { 0.05f, 0.08f, 0.06f, 3f, 0.07f + MathF.Tau }.Index())
        {
            var walk = Lab.Simulate(person + 1, 1).Modes;
            var turns = walk.Column(6)
                .Select(knee => System.Numerics.Quaternion.CreateFromYawPitchRoll(heading, knee / 57, 0));
            float[] values = [.. turns.SelectMany(turn => new[] { turn.W, turn.X, turn.Y, turn.Z })];
            Save(walk with { Channels = names.Split(' '), Values = values }, $"lab/p{person}/walk.csv");
        }

        Assert.Empty(Inspect(At("lab")));
    }

    [Fact]
    public void A_trimmed_copy_on_another_clock_is_found_under_another_person()
    {
        var copy = Lab.Recordings()[0].Slice(700, 2500);
        Save(copy with { TimesS = [.. copy.TimesS.Select(timeS => 50 + (1.04 * timeS))] }, "lab/zed/copy.csv");

        string found = Assert.Single(Inspect(SaveAll(Lab.Recordings(), "lab")));

        Assert.Contains("the same recording as", found);
        Assert.EndsWith("ignore: [zed/copy.csv]", found);
    }

    [Theory]
    [InlineData("unsigned", "signed_bits: 16")]
    [InlineData("angle", "wrap: [-180, 180]")]
    [InlineData("cycle", "leave_out: [x]")]
    [InlineData("constant", "leave_out: [x]")]
    public void A_column_that_wraps_or_gives_the_answer_is_one_finding_for_all_files(string kind, string mend)
    {
        foreach (int person in new[] { 1, 2, 3 })
        {
            var rows = Table("time,x,y", 600, row =>
                $"{row / 100.0},{Value(row, person)},{Math.Sin(row * person / 7.0)}"
            );
            Write($"lab/p{person}/a.csv", rows);
        }

        string found = Assert.Single(Inspect(At("lab")));

        Assert.StartsWith("p1, p2, p3: ", found);
        Assert.Contains(mend, found);
        Write("lab/locomode.yaml", found.Split('\n')[1..]);
        Assert.Empty(Inspect(At("lab")));

        double Value(int row, int person) =>
            kind switch
            {
                "unsigned" => (Math.Round(3000 * Math.Sin(row / (14.0 + person))) + 65536) % 65536,
                "angle" => ((35 * Math.Sin(row / (14.0 + person))) + 360) % 360,
                "cycle" => row / (100.0 + person) % 1,
                _ => person,
            };
    }

    [Fact]
    public void Mends_are_made_once_in_order_to_the_chosen_people()
    {
        var rows = Table("time,a,b,label", 100, row =>
            $"{row / 100.0},{(row == 3 ? -999 : row % 7)},2,{(row < 50 ? "sit" : "walk")}"
        );
        string ann = Write("lab/ann/a.csv", rows);
        string bob = Write("lab/bob/a.csv", rows);
        string choices = Write(
            "lab/locomode.yaml",
            [
                "mend: {people: [ann], channels: [a], missing: -999, factor: 10}",
                "mend: {files: [ann/*], from: {a: -b, b: a}, label_shift_ms: -100}",
            ]
        );

        var mended = Read(ann, new() { DatasetFile = choices });

        Assert.Equal([-2, 50], mended.Sample(5).ToArray());
        Assert.Equal([-2, float.NaN], mended.Sample(3).ToArray());
        Assert.Equal("sit:40 walk:50 -:10", Runs(mended));
        Assert.Equal([5, 2], Read(bob).Sample(5).ToArray());
    }

    [Theory]
    [InlineData("mend: {factor: 2}", "factor needs the channels")]
    [InlineData("mend: {people: [ann]}", "a mend needs one of")]
    [InlineData("mend: {channels: [a], range: [3, 1]}", "the lowest and the highest")]
    public void A_mend_that_makes_no_sense_is_refused_with_its_line(string line, string words)
    {
        Write("lab/locomode.yaml", [line]);
        Tool.Run("inspect", Save(Lab.Unseen.Modes, "lab/ann/a.csv")).Failed(1, "line 1", words);
    }

    [Theory]
    [InlineData("code")]
    [InlineData("wild")]
    public void Codes_and_wild_values_set_neither_the_scale_nor_the_limits(string trouble)
    {
        var clean = GuardFit.From([Lab.Unseen.Modes], 100, new TrainingRun());
        var spoiled = GuardFit.From([Spoiled(trouble)], 100, new TrainingRun());

        Assert.InRange(spoiled.Deviation[5] / clean.Deviation[5], 0.97, 1.03);
        Assert.InRange(spoiled.Highest[5] / clean.Highest[5], 0.9, 1.1);
    }

    private static string[] Inspect(string path) =>
        [.. Tool.Run("inspect", path, "--json").Json["warnings"]!.AsArray().Select(warning => (string)warning!)];

    private static Recording Spoiled(string trouble) =>
        Lab.Unseen.Modes.Changed(
            (row, channel, value) =>
                (trouble, channel) switch
                {
                    ("g", 1) => value / 9.81f,
                    ("degrees", 5) => value * 57.3f,
                    ("upside down", 4) => -value,
                    ("code", 5) when row is >= 900 and < 921 => 99999,
                    ("wild", 5) when row % 200 == 7 => 700 + row,
                    ("dead", 7) => 0,
                    ("clipped", 5) => Math.Clamp(value, -3, 3),
                    _ => value,
                }
        );
}
