using System.Text.Json.Nodes;
using Locomode.Storage;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Commands;

public class ProvenanceTests : Scratch
{
    private const string Lda = "--method lda --set max_windows=300 --set watch=false --set calibrate=false";

    [Fact]
    public void A_model_says_what_made_it_and_is_the_same_from_any_folder_and_thread_count()
    {
        string here = Train("here", "--threads 1 --seed 1");
        string there = Train("some/other place", "--threads 2");

        Assert.Equal(File.ReadAllBytes(here), File.ReadAllBytes(there));
        Assert.DoesNotContain(Path.GetFileName(Folder), File.ReadAllText(here), StringComparison.Ordinal);
        var json = Tool.Run("inspect", here, "--json").Json;
        var call = Assert.Single(json["provenance"]!.AsArray())!;
        Assert.Equal((5, 1), ((int)json["format_version"]!, (int)json["seed"]!));
        Assert.StartsWith((string)call["version"]!, Tool.Run("--version").Output, StringComparison.Ordinal);
        Assert.Matches(
            $@"made by +Locomode [\d.]+, train --channels thigh_\* --rules rules.yaml \(sha256 \w+\)"
                + $".*{call["data_checksum"]}",
            Tool.Run("inspect", here).Output
        );
    }

    [Fact]
    public void The_checksum_follows_values_labels_and_people_but_not_the_files_form()
    {
        var walk = Lab.Newcomer.Modes;
        string plain = Checksum(Save(walk, "ann/walk.csv"));

        Assert.Contains(plain, Tool.Run("inspect", At("ann")).Output, StringComparison.Ordinal);
        Assert.Equal(plain, Checksum(Save(walk, "copy/ann/other name.csv.gz")));
        Assert.NotEqual(plain, Checksum(Save(walk, "bob/walk.csv")));
        Assert.NotEqual(
            plain,
            Checksum(Save(walk.Changed((row, _, value) => row == 900 ? value + 1 : value), "ann/a.csv"))
        );
        Assert.NotEqual(plain, Checksum(Save(walk with { Labels = [.. walk.Labels[1..], "sit"] }, "ann/b.csv")));

        static string Checksum(string file) =>
            (string)Tool.Run("inspect", file, "--json").Json["provenance"]!["data_checksum"]!;
    }

    [Fact]
    public void Personalising_adds_its_call_to_the_general_models()
    {
        string general = Train("lab", "");
        string wearer = Save(Lab.Newcomer.Modes, "ann/walk.csv");

        Tool.Run("personalize", general, wearer, "--source", At("lab/data"), "--out", At("ann.model")).Succeeded();

        var calls = Model.Load(At("ann.model")).Parts.Provenance.Calls;
        Assert.Equal(["train", "personalize"], calls.Select(call => call.Command));
        Assert.Equal(["data"], calls[1].Choices["source"]);
    }

    [Theory]
    [InlineData("inspect")]
    [InlineData("evaluate")]
    [InlineData("crossval")]
    [InlineData("personalize")]
    [InlineData("gait")]
    [InlineData("curve people")]
    [InlineData("curve seconds")]
    public void Each_result_and_its_report_say_what_made_them(string command)
    {
        string[] call = new CallFiles(Folder).Fill([
            .. Call.Of(command)[0].Words,
            "--json",
            "--report",
            "{report.html}",
        ]);

        var made = Tool.Run(call).Json["provenance"]!;

        Assert.Equal((CallRecord.ThisVersion, command), ((string)made["version"]!, (string)made["command"]!));
        Assert.Equal(command != "inspect", made["seed"] is not null && made["settings"]!.AsObject().Count == 1);
        Assert.Contains((string)made["data_checksum"]!, File.ReadAllText(At("report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void An_experiment_leaves_its_record_beside_its_results()
    {
        SaveAll(Lab.Recordings(), "lab");
        const string sweep =
            "data: lab\nmethod: lda\nseed: 4\nset: {max_windows: [200, 300], watch: false, calibrate: false}";

        Tool.Run("run", Write("e.yaml", sweep), "--out", At("out")).Succeeded();

        var made = JsonNode.Parse(File.ReadAllText(At("out/provenance.json")))!;
        Assert.Equal("300", (string?)made["settings"]!["max_windows=300"]!["max_windows"]);
        Assert.Equal("4", (string?)made["choices"]!["seed"]![0]);
        Assert.Contains(
            (string)made["data_checksum"]!,
            File.ReadAllText(At("out/report.html")),
            StringComparison.Ordinal
        );
    }

    private string Train(string folder, string flags)
    {
        string lab = SaveAll(Lab.Recordings(), $"{folder}/data");
        string rules = Write($"{folder}/rules.yaml", "forbid: [sit -> stair_up]");
        string[] words = $"{Lda} --channels thigh_* {flags}".Trim().Split(' ');
        Tool.Run(["train", lab, "--rules", rules, "--out", At($"{folder}/m.model"), .. words]).Succeeded();
        return At($"{folder}/m.model");
    }
}
