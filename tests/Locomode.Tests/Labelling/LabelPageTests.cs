using System.Net;
using Locomode.Data.DataSets;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Tests.Live;
using Locomode.Tests.Outputs;
using Locomode.Tests.Pages;
using Microsoft.Playwright;

namespace Locomode.Tests.Labelling;

public class LabelPageTests : Scratch
{
    // 20 s, so that a step of the cursor is 0.2 s.
    private static readonly Recording Short = Unlabelled(Lab.Unseen.Modes).Slice(0, 2000);

    [Fact]
    public async Task Mouse_and_keys_add_move_split_remove_rename_leave_out_and_undo()
    {
        byte[] recorded = File.ReadAllBytes(Save(Short, "lab/ann/walk.csv"));
        Save(Short with { Labels = [.. Short.Labels.Select(_ => "levle")] }, "lab/bob/walk.csv");
        await using var browser = await Browser.Start();
        using var server = Running.Tool("label", At("lab"), "--listen", "0");
        var page = await Open(browser, await AddressOf(server));
        await page.GetByRole(AriaRole.Heading, new() { Name = "bob 100%" }).WaitForAsync();

        await Drag(page, "#charts", 2, 6);
        await page.GetByLabel("New label").FillAsync("<b>sit</b>");
        await page.Keyboard.PressAsync("Enter");
        await page.Locator("#spans div", new() { HasText = "<b>sit</b>" }).WaitForAsync();
        await Expect(page, "2-6 <b>sit</b>");
        await Press(page, "Shift+ArrowRight", times: 10);
        await Press(page, "1");
        await Expect(page, "2-6 <b>sit</b>", "6-8 levle");
        await page.GetByRole(AriaRole.Heading, new() { Name = "ann 30%" }).WaitForAsync();

        // Spans that touch go on touching.
        await Drag(page, "#spans", 5.95, 5);
        await Expect(page, "2-5 <b>sit</b>", "5-8 levle");
        await Drag(page, "#spans", 3, 2);
        await Expect(page, "1-4 <b>sit</b>", "4-8 levle");
        await Press(page, "n");
        await Press(page, ".", times: 5);
        await Expect(page, "1-5 <b>sit</b>", "5-9 levle");
        await Press(page, "ArrowLeft", times: 5);
        await Press(page, "s");
        await Expect(page, "1-5 <b>sit</b>", "5-8 levle", "8-9 levle");
        await Press(page, "Delete");

        await Press(page, "r");
        await page.Locator("#old-name").SelectOptionAsync("levle");
        await page.Locator("#new-name").FillAsync("level");
        await page.Locator("#new-name").PressAsync("Enter");
        await page.Locator("#spans div", new() { HasText = "level" }).WaitForAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Leave out" }).ClickAsync();
        await Expect(page, "1-5 <b>sit</b>", "5-8 level");
        Assert.Equal(["level"], Assert.Single(Load()).Labels.Distinct());

        await page.ReloadAsync();
        await page.GetByText("(left out)").WaitForAsync();
        await Press(page, "Control+z", times: 4);
        await Press(page, "y");
        await Expect(page, "1-5 <b>sit</b>", "5-8 levle", "8-9 levle");
        Assert.Equal(["levle"], Load()[1].Labels.Distinct());
        Assert.Equal(recorded, File.ReadAllBytes(At("lab/ann/walk.csv")));

        await page.Locator("#charts").HoverAsync();
        await page.RunAndWaitForResponseAsync(() => page.Mouse.WheelAsync(0, -750), "**/signals*");
        Assert.Equal(2.5, await page.EvaluateAsync<double>("view.end - view.start"), 0.01);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_second_tab_a_failed_save_and_a_killed_server_lose_nothing()
    {
        Save(
            Short with
            {
                Labels = [.. Short.Labels.Select((_, row) => row < 100 ? "sit" : null)],
            },
            "lab/ann/walk.csv"
        );
        await using var browser = await Browser.Start();
        IPage page;
        string address;
        using (var server = Running.Tool("label", At("lab"), "--listen", "0"))
        {
            address = await AddressOf(server);
            page = await Open(browser, address);

            // A folder in the file's place stops the save, even for root.
            Directory.CreateDirectory(At("lab/ann/walk_labels.csv"));
            await Label(page, 2, 3);
            await page.GetByText("Not saved").WaitForAsync();
            Directory.Delete(At("lab/ann/walk_labels.csv"));
            await Expect(page, "0-1 sit", "2-3 sit");

            // This tab is kept from hearing of the other's changes.
            var stale = await Open(browser, address);
            await stale.RouteAsync("**/revision*", route => route.AbortAsync());
            await Label(page, 5, 7);
            await Expect(page, "0-1 sit", "2-3 sit", "5-7 sit");
            await Label(stale, 6, 8);
            await stale.GetByText("changed elsewhere").WaitForAsync();
            await Label(stale, 9, 10);
            await page.Locator("#spans div").Nth(3).WaitForAsync();
            await stale.CloseAsync();
        }

        await Label(page, 12, 13);
        await page.GetByText("1 change is kept in this browser").WaitForAsync();
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        await page.GotoAsync("about:blank");
        using var again = Running.Tool("label", At("lab"), "--listen", $"{new Uri(address).Port}");
        await page.GotoAsync(await AddressOf(again));
        await page.Locator("#spans div").Nth(4).WaitForAsync();
        await page.GetByText("Changes go to").WaitForAsync();
        Assert.Equal(["0-1 sit", "2-3 sit", "5-7 sit", "9-10 sit", "12-13 sit"], Spans());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Suggestions_lead_to_a_mislabelled_staircase_and_count_only_once_accepted(bool hasModel)
    {
        var wrong = Lab.Unseen.Modes with { Labels = [.. Lab.Unseen.Modes.Labels] };
        var stairs = wrong.Episodes().First(episode => episode.Label == "stair_up");
        wrong.Labels.AsSpan(stairs.Start..stairs.End).Fill("sit");
        Save(wrong, "lab/ann/walk.csv");
        Save(Lab.Circuits[2].Modes, "lab/bob/walk.csv");
        Save(Lab.Circuits[3].Modes, "lab/cy/walk.csv");
        await using var browser = await Browser.Start();
        using var server = Running.Tool([
            "label",
            At("lab"),
            "--listen",
            "0",
            .. hasModel ? ["--model", Save(Lab.Modes)] : Array.Empty<string>(),
        ]);
        var page = await Open(browser, await AddressOf(server));

        if (!hasModel)
        {
            await page.GetByText("Suggest labels").ClickAsync();
        }

        await page.GetByText("The hatched spans").WaitForAsync();
        await page.Locator("#disagree").ClickAsync();
        await page.GetByText("This is labelled sit, but the model says stair_up").WaitForAsync();
        Assert.False(File.Exists(At("lab/ann/walk_labels.csv")));
        await Press(page, "a");
        await page.GetByText("All changes are saved").WaitForAsync();

        Assert.Contains("stair_up,model-labelled", File.ReadAllText(At("lab/ann/walk_labels.csv")));
        Assert.Equal("stair_up", Load()[0].Labels[(stairs.Start + stairs.End) / 2]);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Marks_on_the_mean_stride_label_every_stride_in_a_column_of_their_own()
    {
        Save(Lab.Unseen.Modes, "lab/ann/walk.csv");
        Save(Lab.Newcomer.Modes, "lab/bob/walk.csv");
        await using var browser = await Browser.Start();
        using var server = Running.Tool("label", At("lab"), "--label", "phase", "--listen", "0");
        var page = await Open(browser, await AddressOf(server));
        await page.GetByText("Mark the mean stride").ClickAsync();
        await page.GetByText("The mean of").WaitForAsync();

        // Where a user would put them: at the ends of the load in the mean stride.
        double[] load = await page.EvaluateAsync<double[]>(
            "ask('stride', {}, {}).then(stride => stride.values[stride.channels.indexOf('load')])"
        );
        bool IsLoaded(int point) => load[(point + load.Length) % load.Length] > 0.15 * load.Max();
        int Start(bool loaded) =>
            Enumerable.Range(0, load.Length).First(at => IsLoaded(at) == loaded && IsLoaded(at - 1) != loaded);
        await page.GetByLabel("Start of phase 1").FillAsync($"{100 * Start(loaded: true) / load.Length}");
        await page.GetByLabel("Start of phase 2").FillAsync($"{100 * Start(loaded: false) / load.Length}");
        await page.GetByText("Label every stride").ClickAsync();
        await page.GetByText("All changes are saved").WaitForAsync();

        var options = new Data.Choices.ReadOptions
        {
            Choices = new() { Outputs = Data.Choices.OutputChoice.Of(["label", "phase"]) },
        };
        var bob = DataSet.Load([At("lab")], options, _ => { })[1];
        var pairs = Lab.Newcomer.Phases.Labels.Zip(bob.LabelColumns[1].Labels).Where(pair => pair.First is not null);
        Assert.InRange(
            pairs.Average(pair => pair.Second == (pair.First == "swing" ? "swing" : "stance") ? 1 : 0),
            0.85,
            1
        );
        Assert.Equal(Lab.Newcomer.Modes.Labels, bob.Labels);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task It_has_the_monitors_rules_of_access_and_suggests_the_models_column_that_is_being_labelled()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        Save(Unlabelled(Controller.Newcomer), "lab/ann/walk.csv");
        string model = Save(Controller.Model);
        using var server = Running.Tool(
            "label",
            At("lab"),
            "--model",
            model,
            "--label",
            "phase",
            "--listen",
            "127.0.0.2:0"
        );
        var address = new Uri(await AddressOf(server));
        string own = address.GetLeftPart(UriPartial.Authority);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };

        Assert.Equal(HttpStatusCode.Forbidden, (await Post("suggest", own)).StatusCode);
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await Post($"suggest{address.Query}", "http://other.example")).StatusCode
        );
        Assert.Equal(HttpStatusCode.BadRequest, (await Post($"change{address.Query}", own)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await Post($"suggest{address.Query}", own)).StatusCode);
        string key = Uri.EscapeDataString($"{At("lab/ann/walk.csv")}||phase");
        string sheet = await client.GetStringAsync(
            $"recording{address.Query}&key={key}",
            TestContext.Current.CancellationToken
        );
        Assert.Contains("\"label\":\"swing\",\"byModel\":true", sheet);

        async Task<HttpResponseMessage> Post(string route, string origin)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, route) { Content = new StringContent("[{}]") };
            request.Headers.Add("Origin", origin);
            return await client.SendAsync(request);
        }
    }

    private static Recording Unlabelled(Recording walk) =>
        walk with
        {
            Outputs = [new LabelColumn("", new string?[walk.Rows])],
        };

    private static async Task<string> AddressOf(Running server) => (await server.Until("Open "))[^1][5..];

    private static async Task<IPage> Open(Browser browser, string address)
    {
        var page = await browser.Open(address);
        await page.GetByText("Cursor: ").WaitForAsync();
        return page;
    }

    private static async Task Press(IPage page, string key, int times = 1)
    {
        for (int count = 0; count < times; count++)
        {
            await page.Keyboard.PressAsync(key);
        }
    }

    private static async Task Drag(IPage page, string over, double fromS, double toS)
    {
        await page.EvaluateAsync("new Promise(requestAnimationFrame)");
        var lane = (await page.Locator("#spans").BoundingBoxAsync())!;
        float y = (await page.Locator(over).BoundingBoxAsync())!.Y + 15;
        await page.Mouse.MoveAsync(lane.X + (float)(lane.Width * fromS / 20), y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(lane.X + (float)(lane.Width * toS / 20), y);
        await page.Mouse.UpAsync();
    }

    private static async Task Label(IPage page, double fromS, double toS)
    {
        await Drag(page, "#charts", fromS, toS);
        await Press(page, "1");
    }

    private async Task Expect(IPage page, params string[] spans)
    {
        await page.GetByText("All changes are saved").WaitForAsync();
        Assert.Equal(spans, Spans());
    }

    private IEnumerable<string> Spans() =>
        SpanFile
            .Load(At("lab/ann/walk_labels.csv"))
            .SpansOf("", "label")!
            .Select(span => $"{Math.Round(span.Start, 1)}-{Math.Round(span.End, 1)} {span.Label}");

    private List<Recording> Load() => DataSet.Load([At("lab")], new(), _ => { });
}
