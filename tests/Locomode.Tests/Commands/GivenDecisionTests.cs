using System.Globalization;
using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Commands;

public class GivenDecisionTests : Scratch
{
    private static readonly string[] Lda = "--method lda --set max_windows=600 --set watch=false".Split(' ');
    private static readonly Recording Walk = Lab.Newcomer.Modes;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_models_decisions_score_as_the_model_does(bool phases)
    {
        string model = Save(phases ? Lab.Phases : Lab.Modes);
        string file = Save(phases ? Lab.Newcomer.Phases : Walk, "ann/walk.csv");
        Tool.Run("predict", model, file, "--out", At("own.csv"), "--reasons", "--probabilities").Succeeded();

        var given = Tool.Run("evaluate", At("own.csv"), file, "--json").Json;

        AssertSameScores(Tool.Run("evaluate", model, file, "--json").Json, given);
        Assert.InRange((double)given["macro_auc"]!, 0.9, 1);
        Assert.Equal(phases, given["cycle_rmse"] is not null);
    }

    [Fact]
    public void Every_kind_of_output_is_scored_and_reported()
    {
        string lab = new CallFiles(Folder).Fill(["{lab}"])[0];
        string[] outputs = "--label label --label phase --cycle cycle --target speed --target slope+100ms".Split(' ');
        string[] quick = "--set steps=30 --set width=8 --set watch=false --set calibrate=false".Split(' ');

        var own = Tool.Run(["crossval", lab, .. outputs, .. quick, "--decisions", At("out"), "--json"]).Json;
        var given = Tool.Run("evaluate", At("out"), lab, "--json", "--report", At("report.html")).Json;

        AssertSameScores(own, given);
        AssertSameScores(own["outputs"]!["phase"]!, given["outputs"]!["phase"]!);
        Assert.Equal(own["steps"]!.ToJsonString(), given["steps"]!.ToJsonString());
        foreach (string target in new[] { "speed", "slope+100ms" })
        {
            Assert.Equal((double)own["targets"]![target]!["rmse"]!, (double)given["targets"]![target]!["rmse"]!, 1e-3);
            Assert.Equal(
                (double)own["targets"]![target]!["coverage"]!,
                (double)given["targets"]![target]!["coverage"]!,
                0.1
            );
        }

        Assert.Contains("made elsewhere", File.ReadAllText(At("report.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("subject")]
    [InlineData("pooled")]
    public void Out_of_fold_decisions_lie_as_the_data_does_and_give_its_accuracy_again(string split)
    {
        string lab = SaveAll(Lab.Recordings(), "lab");

        var own = Tool.Run([
            "crossval",
            lab,
            .. Lda,
            "--split",
            split,
            "--folds",
            "3",
            "--decisions",
            At("out"),
            "--json",
        ]);

        Assert.Equal(FilesUnder(lab), FilesUnder(At("out")));
        Assert.Equal(
            (double)own.Json["accuracy"]!,
            (double)Tool.Run("evaluate", At("out"), lab, "--json").Json["accuracy"]!
        );
    }

    [Fact]
    public void People_in_one_file_and_both_sides_of_a_mirrored_set_are_written_and_found_again()
    {
        var rows = Lab.Recordings().DistinctBy(one => one.Subject).SelectMany(one =>
            Lab.Lines(one).Skip(1).Select(line => $"{line},{one.Subject}")
        );
        Write("lab/all.csv", rows.Prepend($"{Lab.Lines(Walk)[0]},subject"));
        Write("lab/locomode.yaml", "mirror: {channels: {thigh_acc_x: -thigh_acc_x}}");

        var own = Tool.Run(["crossval", At("lab"), .. Lda, "--decisions", At("out"), "--json"]).Json;

        Assert.Equal(["all.csv", "all_mirrored.csv"], FilesUnder(At("out")));
        AssertSameScores(own, Tool.Run("evaluate", At("out"), At("lab"), "--json").Json);
    }

    [Fact]
    public void Several_methods_get_a_folder_each_and_some_people_can_be_scored_alone()
    {
        string lab = SaveAll(Lab.Recordings(), "lab");

        var own = Tool.Run(["crossval", lab, .. Lda, "--method", "tree", "--decisions", At("out"), "--json"]).Json;
        var given = Tool.Run("evaluate", At("out/tree"), At("lab/simulated1"), At("lab/simulated3"), "--json").Json;

        AssertSameScores(own["methods"]!["tree"]!["subjects"]!["simulated3"]!, given["subjects"]!["simulated3"]!);
    }

    [Fact]
    public void Labels_alone_count_as_ok_and_have_no_scores_of_confidence()
    {
        var scores = Evaluate(Lines(row => row % 10 == 0 ? "jump" : Walk.Labels[row]!.ToUpperInvariant())).Json;

        Assert.Equal(90, (double)scores["accuracy"]!, 0.1);
        Assert.Equal(10, (double)scores["wrong_ok_share"]!, 0.1);
        Assert.Null(scores["calibration_error"]);
        Assert.Null(scores["macro_auc"]);
    }

    [Fact]
    public void A_number_alone_is_scored_and_a_column_with_no_truth_is_named()
    {
        string file = new CallFiles(Folder).Fill(["{walk.csv}"])[0];
        var table = File.ReadAllLines(file).Select(line => line.Split(',')).ToList();
        int speed = Array.IndexOf(table[0], "speed");
        var rows = table
            .Skip(1)
            .Select(row => $"{row[0]},{Text(double.Parse(row[speed], CultureInfo.InvariantCulture) + 0.25)},7");

        var outcome = Tool.Run("evaluate", Write("own.csv", rows.Prepend("time,speed,logit")), file, "--json");

        Assert.Equal(0.25, (double)outcome.Json["targets"]!["speed"]!["rmse"]!, 1e-4);
        Assert.Null(outcome.Json["accuracy"]);
        Assert.Contains("no such column: logit", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Decisions_may_be_added_to_the_recordings_own_table()
    {
        var scores = Evaluate(Lab.Lines(Walk.WithLabels(label => label == "sit" ? "stand" : label))).Json;

        Assert.Equal(0, (double)scores["labels"]!["sit"]!["recall"]!);
        Assert.Null(scores["targets"]);
    }

    [Fact]
    public void Truths_that_were_only_copied_are_not_passed_off_as_decisions()
    {
        string file = new CallFiles(Folder).Fill(["{walk.csv}"])[0];

        var outcome = Tool.Run("evaluate", Write("own.csv", File.ReadAllLines(file)), file, "--json");

        Assert.Null(outcome.Json["outputs"]);
        Assert.Contains("not a copy of the truth", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Phases_are_scored_against_phases_and_codes_as_labels()
    {
        string[] phases = [.. Lab.Newcomer.Phases.Labels.Select(phase => phase ?? "")];
        string[] codes = [.. phases.Distinct().Except([""])];
        string Code(int row) => phases[row] == "" ? "" : $"{Array.IndexOf(codes, phases[row])}";
        string[] With(string[] lines, Func<int, string> phase) =>
            [$"{lines[0]},phase", .. lines[1..].Select((line, row) => $"{line},{phase(row)}")];

        string named = Write("ann/named.csv", With(Lab.Lines(Walk), row => phases[row]));
        string coded = Write("ann/coded.csv", With(Lab.Lines(Walk), Code));
        var asLabel = Tool.Run("evaluate", Write("a.csv", Lines(row => phases[row])), named, "--json").Json;
        var asCodes = Tool.Run("evaluate", Write("b.csv", With(Lines(_ => "level"), Code)), coded, "--json").Json;

        Assert.Equal(100, (double)asLabel["accuracy"]!);
        Assert.Equal(100, (double)asCodes["outputs"]!["phase"]!["accuracy"]!);
    }

    [Fact]
    public void Rows_that_are_missing_or_on_another_clock_are_named()
    {
        string[] lines = Lines(_ => "level");

        Evaluate([.. lines[..101], .. lines[111..]]).Failed(1, "missing for 10", "101 to 110 (1 to 1.09 s)");
        Evaluate(lines[..^1]).Failed(1, "missing for 1 ", $"{Walk.Rows} (");
        Evaluate([.. lines[..51], .. lines[50..]]).Failed(1, "no sample for 1 of its lines: 52 (0.49 s)");
        Evaluate(Lines(_ => "level", timeS => 1000 * timeS)).Failed(1, "another clock", "in seconds");
        Evaluate(Lines(_ => "level", timeS => timeS + 0.005)).Failed(1, "another clock", "line 2");
        Evaluate(Lines(row => row is 300 or 301 ? "" : "level")).Failed(1, "302 to 303 (3 to 3.01 s)");
    }

    [Fact]
    public void Other_mistakes_name_their_cause()
    {
        string[] lines = Lines(_ => "level");
        string lab = SaveAll(Lab.Recordings(), "lab");

        Evaluate(["t,label", .. lines[1..]]).Failed(1, "need a column 'time'");
        Evaluate([]).Failed(1, "it is empty");
        Evaluate([.. lines[..9], "0.08 s,level", .. lines[10..]]).Failed(1, "line 10", "'0.08 s' is not a time");
        Evaluate(["time,guess", .. lines[1..]]).Failed(1, "no column to score");
        Evaluate(lines.Select((line, at) => $"{line},{(at == 0 ? "status" : "fine")}")).Failed(1, "line 2", "'fine'");
        Evaluate(lines.Select((line, at) => $"{line},{(at == 0 ? "confidence" : "93")}")).Failed(1, "from 0 to 1");
        Assert.Contains(
            "gives 3, which no sample has",
            Evaluate(Lines(_ => "3")).Succeeded().Error,
            StringComparison.Ordinal
        );
        Tool.Run("evaluate", At("own.csv"), lab).Failed(1, "Give a folder");
        Tool.Run("evaluate", At("ann"), lab).Failed(1, "are missing", "trial1.csv");
        Tool.Run(["crossval", lab, .. Lda, "--decisions", lab]).Failed(1, "also an input");
        Tool.Run(["crossval", lab, .. Lda, "--split", "segments", "--decisions", At("out")]).Failed(2, "each episode");
    }

    private static void AssertSameScores(JsonNode own, JsonNode given)
    {
        string[] keys = [.. new Locomode.Learning.Scoring.Scores(new()).Figures.Select(figure => figure.Key)];

        // The written probabilities are calibrated, and the written confidences and cycle are rounded.
        Assert.All(keys.Except(["macro_auc"]), key =>
            Assert.True(
                Math.Abs(((double?)own[key] ?? -1) - ((double?)given[key] ?? -1)) < 0.02,
                $"{key}: {own[key]}, {given[key]}"
            )
        );
        Assert.Equal(own["confusion"]!.ToJsonString(), given["confusion"]!.ToJsonString());
        Assert.All(own["reasons"]!.AsObject(), one =>
            Assert.Equal((double)one.Value!, (double)given["reasons"]![one.Key]!, 0.02)
        );
    }

    private static string[] FilesUnder(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file))
                .Order(StringComparer.Ordinal),
        ];

    private static string Text(double number) => number.ToString("0.####", CultureInfo.InvariantCulture);

    private static string[] Lines(Func<int, string> label, Func<double, double>? clock = null) =>
        ["time,label", .. Walk.TimesS.Select((timeS, row) => $"{Text(clock?.Invoke(timeS) ?? timeS)},{label(row)}")];

    private Outcome Evaluate(IEnumerable<string> decisions) =>
        Tool.Run("evaluate", Write("own.csv", decisions), Save(Walk, "ann/walk.csv"), "--json");
}
