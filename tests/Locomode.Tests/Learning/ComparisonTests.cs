using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Learning.Scoring;
using Locomode.Reports;

namespace Locomode.Tests.Learning;

public class ComparisonTests : Scratch
{
    private const string PairedTest = """
        import json, sys
        from scipy import stats
        results = [stats.ttest_rel(one, other) for one, other in json.loads(sys.argv[1])]
        print(json.dumps([[*result.confidence_interval(0.95), result.pvalue] for result in results]))
        """;

    [Fact]
    public void The_interval_and_the_p_value_are_scipys()
    {
        var random = new Data.Statistics.SeededRandom(1);
        double[][][] pairs =
        [
            .. new[] { 2, 3, 7, 42 }.Select(people => new[] { Scores(people, 1), Scores(people, 0) }),
        ];

        var expected = Tool.RunProgram(Needs.Python("scipy"), "-c", PairedTest, JsonSerializer.Serialize(pairs)).Json;

        foreach (var (pair, scipy) in pairs.Zip(expected.AsArray()))
        {
            var difference = Rival("one", pair[0]).Less(Rival("other", pair[1]), "accuracy")!;
            Assert.Equal((double)scipy![0]!, difference.Low!.Value, 1e-6);
            Assert.Equal((double)scipy[1]!, difference.High!.Value, 1e-6);
            Assert.Equal((double)scipy[2]!, difference.PValue!.Value, 1e-9);
        }

        double[] Scores(int people, double lead) =>
            [.. Enumerable.Range(0, people).Select(_ => 90 + lead + random.Normal(2))];
    }

    [Fact]
    public void A_best_is_named_only_if_it_beats_each_of_the_others()
    {
        var plain = Rival("plain", [70, 80, 90, 95]);
        var steady = Rival("steady", [71, 81.2, 90.9, 96]);
        var erratic = Rival("erratic", [80, 76, 99, 90]);

        Assert.StartsWith("The best setting is steady:", Verdict(plain, steady));
        Assert.Matches(
            "^No setting is clearly the best. erratic leads .* from plain, steady.$",
            Verdict(plain, steady, erratic)
        );
        Assert.StartsWith("No setting", Verdict(plain, plain with { Name = "same" }));
        Assert.StartsWith("No setting", Verdict(Rival("one", [99]), Rival("other", [50])));
    }

    [Fact]
    public void With_no_labels_the_smaller_error_is_the_better() =>
        Assert.StartsWith(
            "The best setting is small:",
            Verdict(Rival("large", [3, 4, 5], "targets.speed.rmse"), Rival("small", [2, 3.1, 4], "targets.speed.rmse"))
        );

    [Fact]
    public void Crossval_and_run_pair_the_same_people_and_seeds_are_no_further_people()
    {
        string lab = SaveAll(Lab.Recordings(), "lab");
        string[] call =
        [
            "crossval",
            lab,
            .. "--method lda --method tree --set max_windows=600 --set watch=false --set calibrate=false".Split(' '),
        ];
        const string sweep = "data: lab\nmethod: [lda, tree]\nseed: [1, 2]\n"
            + "set: {max_windows: 600, watch: false, calibrate: false}";

        var json = Tool.Run([.. call, "--json", "--report", At("report.html")]).Json;
        string run = Tool.Run("run", Write("e.yaml", sweep), "--out", At("out")).Succeeded().Output;

        var difference = json["differences"]!["tree"]!["accuracy"]!;
        Assert.Equal("lda", (string?)json["differences"]!["tree"]!["against"]);
        Assert.Equal(MeanAccuracy("tree") - MeanAccuracy("lda"), (double)difference["mean"]!, 1e-5);
        Assert.InRange((double)difference["mean"]!, (double)difference["low"]!, (double)difference["high"]!);
        Assert.Matches(@"tree\W+lda\W+3 ", Tool.Run(call).Succeeded().Output);
        Assert.Matches(@"method=\w+\W+method=\w+\W+3 ", run);
        Assert.Contains("paired by person", File.ReadAllText(At("report.html")), StringComparison.Ordinal);

        double MeanAccuracy(string method) =>
            ((JsonObject)json["methods"]![method]!["subjects"]!).Average(person => (double)person.Value!["accuracy"]!);
    }

    private static string Verdict(params Rival[] rivals) => ComparisonText.Verdict(Comparison.Of(rivals)!, "setting");

    private static Rival Rival(string name, double[] scores, string key = "accuracy") =>
        new(
            name,
            scores
                .Index()
                .ToDictionary(one => $"{one.Index}", one => new Dictionary<string, double?> { [key] = one.Item })
        );
}
