using Locomode.Data.Recordings;
using Locomode.Tests.Outputs;

namespace Locomode.Tests.Pages;

public class ReportTests : Scratch
{
    private const string Markup = "<a href='x'><b>up</b></a></script><img src=x>&amp;";

    private const string UnexplainedHeads = """
        [...document.querySelectorAll('.sheet')].flatMap(sheet => {
          const terms = [...sheet.querySelectorAll('dt')].flatMap(term => term.textContent.split(', '));
          return [...sheet.querySelectorAll('th')].map(head => head.textContent).filter(head => !terms.includes(head));
        })
        """;

    [Fact]
    public async Task Every_report_draws_offline_with_no_error_explains_its_terms_and_keeps_names_as_text()
    {
        await using var browser = await Browser.Start();
        Recording[] modes =
        [
            .. Lab.Recordings()
                .Select(one =>
                    one.WithLabels(label => label == "stair_up" ? Markup : label) with
                    {
                        Channels = [$"{Markup}!", .. one.Channels[1..]],
                        Name = one.Name.Replace("trial", "<i>trial"),
                    }
                ),
        ];
        string lab = SaveAll(modes, "lab");
        string model = Save(Lab.Train(modes, "lreal", "epochs=1"));
        string[] quick = ["--set", "max_windows=1000", "--set", "watch=false", "--method", "lda"];
        (string[] Call, string Words, int Charts)[] reports =
        [
            (["evaluate", model, lab], "Which transitions are confused", 12),
            (
                ["crossval", lab, .. quick, "--method", "tree", "--split", "windows", "--folds", "2"],
                "The features of each episode",
                9
            ),
            (["inspect", lab], "Nothing looks wrong", 3),
            (
                [
                    "personalize",
                    Save(Lab.Train(modes, "lda"), "lda.model"),
                    $"{lab}/simulated1",
                    "--out",
                    At("new.model"),
                ],
                "did not train on",
                8
            ),
            (["curve", "people", lab, .. quick], "people left out", 1),
            (
                ["gait", Save(Lab.Phases, "phase.model"), Save(Lab.Unseen.Phases, "<b>ann/walk.csv")],
                "steps a minute",
                3
            ),
        ];
        foreach (var (call, words, charts) in reports)
        {
            Tool.Run([.. call, "--report", At("report.html")]).Succeeded();
            var page = await browser.Open(At("report.html"), width: 390);
            Assert.Equal((call[0], charts), (call[0], await page.Locator(".chart").CountAsync()));
            await page.WaitForFunctionAsync($"document.querySelectorAll('.chart .cartesianlayer').length == {charts}");
            Assert.Contains(words, await page.InnerTextAsync("body"));
            Assert.Empty(await page.EvaluateAsync<string[]>(UnexplainedHeads));
            Assert.Equal(0, await page.Locator("img, i, b, .chart svg a").CountAsync());
            Assert.True(
                await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"{call[0]} is too wide"
            );
            if (call[0] is not ("gait" or "curve"))
            {
                Assert.Contains(Markup, await page.Locator(".chart .legendtext").AllTextContentsAsync());
                await page.Locator("select")
                    .First.SelectOptionAsync(new Microsoft.Playwright.SelectOptionValue { Index = 1 });
            }

            await page.CloseAsync();
        }

        Assert.Empty(browser.Problems);
    }

    [Fact]
    public void A_mirrored_set_shows_the_stride_of_each_leg_of_each_person()
    {
        string lab = SaveAll(Lab.Recordings(phases: true), "lab");
        Write("lab/locomode.yaml", """mirror: {channels: {"socket_end": "-socket_end"}}""");
        Tool.Run("evaluate", Save(Lab.Trained("lda", phases: true)), lab, "--report", At("report.html")).Succeeded();
        string page = File.ReadAllText(At("report.html"));
        Assert.Contains("The stride by person and by leg", page);
        Assert.Contains("simulated3, mirrored", page);
    }

    [Fact]
    public void A_model_of_modes_and_phases_has_its_strides_cut_at_the_phases()
    {
        var model = Controller.Train("steps=5");
        string file = Controller.Circuits[0].WriteUnder(At("lab"), withNumbers: true);
        string[][] calls = [["evaluate", Save(model), file], ["inspect", file, "--label", "label", "--label", "phase"]];

        foreach (string[] call in calls)
        {
            Tool.Run([.. call, "--report", At("report.html")]).Succeeded();
            Assert.Contains("0% is initial contact, where loading starts.", File.ReadAllText(At("report.html")));
        }
    }

    [Theory]
    [InlineData("label", "steady,false/min,latency ms", "event ms,cycle rmse")]
    [InlineData("phase", "event ms,cycle rmse", "steady,false/min,latency ms")]
    [InlineData("none", "baseline rmse", "accuracy,AUC,wrong and ok")]
    public void Only_the_scores_that_apply_to_a_model_are_shown(string label, string shown, string hidden)
    {
        string file = Controller.Circuits[0].WriteUnder(At("lab"), withNumbers: true);
        string[] target = label == "none" ? ["--target", "speed"] : [];
        string[] quick = ["--set", "steps=5", "--set", "watch=false", "--set", "calibrate=false"];
        Tool.Run(["train", file, "--label", label, .. target, .. quick, "--out", At("m")]).Succeeded();

        string printed = Tool.Run("evaluate", At("m"), file, "--report", At("report.html")).Succeeded().Output;

        string page = File.ReadAllText(At("report.html"));
        Assert.All(shown.Split(','), head => Assert.True(printed.Contains(head) && page.Contains($">{head}<"), head));
        Assert.All(hidden.Split(','), head => Assert.False(printed.Contains(head) || page.Contains($">{head}<"), head));
        Assert.DoesNotMatch(@"\| person +\|\n", printed);
    }

    [Fact]
    public void A_report_on_four_hours_of_recordings_is_small_enough_to_mail()
    {
        string set = Needs.RealData("hugadb");
        Tool.Run("train", $"{set}/01", "--out", At("m"), "--set", "steps=20", "--set", "watch_steps=20").Succeeded();
        Tool.Run("evaluate", At("m"), set, "--report", At("report.html")).Succeeded();
        Assert.InRange(new FileInfo(At("report.html")).Length, 1, 15_000_000);
    }
}
