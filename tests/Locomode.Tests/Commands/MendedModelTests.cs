using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Mending;

namespace Locomode.Tests.Commands;

/// <summary>
/// A model that carries a mend must do on raw files just what its twin without the mend does on mended ones, through
/// every command, and whether or not the mend stands beside the files too.
/// </summary>
public sealed class MendedModelTests : Scratch
{
    internal const string Yaml = "mend: {channels: [\"*gyro*\"], factor: -1}";

    internal static Recording Raw(Recording recording) =>
        recording.Changed((_, channel, value) => IsGyro(recording.Channels[channel]) ? -value : value);

    internal static Model Mending(Model model) =>
        new(
            model.Parts with
            {
                Mends = [.. model.Channels.Where(IsGyro).Select(name => new ChannelMend(name, MendRule.Factor, -1))],
            }
        );

    [Fact]
    public void Training_gives_the_model_the_mend_so_that_the_library_decides_as_predict_does()
    {
        string lab = SaveAll(Lab.Recordings()[..2].Select(Raw), "lab");
        string first = Lab.Recordings()[0].Subject;
        Write("lab/locomode.yaml", $"{Yaml}\nmend: {{people: [{first}], channels: [knee*], missing: 9999}}");
        string model = At("m.model");
        string[][] calls =
        [
            ["train", lab, "--method", "lda", "--set", "watch=false", "--out", model],
            ["inspect", lab],
            ["inspect", model],
            ["export", model, "--format", "c", "--out", At("c")],
        ];
        Assert.All(calls, call =>
            Assert.Matches(
                $@"makes these itself.*\s+.*gyro.*factor: -1}}\s+.*do not travel.*\s+.*9999}}: .* of {first}",
                Tool.Run(call).Succeeded().Output
            )
        );

        var raw = Raw(Lab.Unseen.Modes);
        var recognizer = new Recognizer(Model.Load(model));
        string[] labels = [.. raw.TimesS.Select((timeS, row) => recognizer.Step(timeS, raw.Sample(row)).Label)];
        string twin = At("twin.model");
        Tool.Run(
                "train",
                SaveAll(Lab.Recordings()[..2], "mended"),
                "--method",
                "lda",
                "--set",
                "watch=false",
                "--out",
                twin
            )
            .Succeeded();
        Assert.Equal(Lab.Decide(Model.Load(twin), Lab.Unseen.Modes).Select(one => one.Label), labels);
        foreach (string path in new[] { Save(raw, "lab/new/walk.csv"), Save(raw, "elsewhere/walk.csv") })
        {
            Assert.Equal(labels, Tool.Run("predict", model, path).Lines[1..].Select(line => line.Split(',')[1]));
        }
    }

    [Theory]
    [InlineData("predict MODEL FILE")]
    [InlineData("predict MODEL FILE --offline")]
    [InlineData("evaluate MODEL FILE --json")]
    [InlineData("gait MODEL FILE --json")]
    [InlineData("align MODEL FILE --out OUT --json")]
    [InlineData("export MODEL FILE --format c --out OUT")]
    public void A_command_gives_the_model_its_mend_once(string call)
    {
        var twin =
            call.StartsWith("gait", StringComparison.Ordinal) ? Lab.Phases
            : call.StartsWith("align", StringComparison.Ordinal) ? Lab.WatchedModes
            : Lab.Modes;
        string expected = Output(twin, Save(Lab.Unseen.Modes, "mended/ann/walk.csv"));
        Assert.All(RawFiles(), path => Assert.Equal(expected, Output(Mending(twin), path)));

        string Output(Model model, string path)
        {
            var words = new Dictionary<string, string>
            {
                ["MODEL"] = Save(model),
                ["FILE"] = path,
                ["OUT"] = At("out"),
            };
            var outcome = Tool.Run([.. call.Split(' ').Select(word => words.GetValueOrDefault(word, word))]);
            Assert.DoesNotContain("does not carry", outcome.Error);
            string text = outcome
                .Succeeded()
                .Output.Replace(Path.GetDirectoryName(path)!, "", StringComparison.Ordinal);

            // That names the model, which is another file.
            text = text.Split("\"provenance\"")[0];
            return call.StartsWith("export", StringComparison.Ordinal) ? outcome.Lines[^1] : text;
        }
    }

    [Theory]
    [InlineData("finetune")]
    [InlineData("own")]
    public void Personalising_keeps_the_mend_and_learns_from_mended_values(string strategy)
    {
        var expected = Personalised(Lab.Modes, Save(Lab.Unseen.Modes, "mended/ann/walk.csv"));
        var found = Personalised(Mending(Lab.Modes), RawFiles()[0]);
        Assert.Equal(Mending(Lab.Modes).Parts.Mends, found.Parts.Mends);
        Assert.Equal(Lab.Decide(expected, Lab.Newcomer.Modes), Lab.Decide(found, Lab.Newcomer.Modes));

        Model Personalised(Model model, string path)
        {
            Tool.Run(
                    "personalize",
                    Save(model),
                    path,
                    "--strategy",
                    strategy,
                    "--set",
                    "steps=20",
                    "--out",
                    At("own.model")
                )
                .Succeeded();
            return Model.Load(At("own.model"));
        }
    }

    [Fact]
    public void Aligning_keeps_the_mend()
    {
        Tool.Run("align", Save(Mending(Lab.WatchedModes)), RawFiles()[0], "--out", At("a.model")).Succeeded();
        JsonNode Mends(string name) => Tool.Run("inspect", At(name), "--json").Json["mends"]!;
        Assert.NotEmpty(Mends("a.model").AsArray());
        Assert.True(JsonNode.DeepEquals(Mends("test.model"), Mends("a.model")));
    }

    [Fact]
    public void In_a_stream_each_model_has_its_own_mends_made()
    {
        string mending = Save(Mending(Lab.Modes), "mending.model");
        string plain = Save(Lab.Modes, "plain.model");
        var (mended, raw) = (Lab.Unseen.Modes, Raw(Lab.Unseen.Modes));
        string[] right = Labels(Stream(mended, plain), 1);
        var both = Stream(raw, mending, plain);
        Assert.Equal(right, Labels(both, 1));
        Assert.Equal(Labels(Stream(raw, plain), 1), Labels(both, 4));
        Assert.NotEqual(right, Labels(both, 4));

        both = Stream(raw, mending, plain, "--dataset", Write("mends.yaml", Yaml));
        Assert.Equal(right, Labels(both, 1));
        Assert.Equal(right, Labels(both, 4));
        Assert.Matches("^warning: plain: .*does not carry[^\n]*\n$", both.Error);

        static Outcome Stream(Recording recording, params string[] arguments) =>
            Tool.Feed(string.Join('\n', Lab.Lines(recording)), ["stream", .. arguments]);

        static string[] Labels(Outcome outcome, int column) =>
            [.. outcome.Lines[1..].Select(line => line.Split(',')[column])];
    }

    private static bool IsGyro(string channel) => channel.Contains("gyro", StringComparison.Ordinal);

    // With no mend in reach, with one, and as convert wrote it both within the mend's reach and beyond.
    private string[] RawFiles()
    {
        var raw = Raw(Lab.Unseen.Modes);
        string[] paths =
        [
            Save(raw, "bare/ann/walk.csv"),
            Save(raw, "lab/ann/walk.csv"),
            At("lab/converted/ann/walk.csv"),
            At("converted/ann/walk.csv"),
        ];
        Write("lab/locomode.yaml", Yaml);
        Assert.All(paths[2..], path => Tool.Run("convert", paths[1], "--out", path).Succeeded());
        return paths;
    }
}
