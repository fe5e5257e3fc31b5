using System.Buffers.Binary;
using System.Xml.Linq;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;
using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

/// <summary>What a reader does with a report: saving, printing, choosing and scrolling.</summary>
public class PublishingTests : Scratch
{
    private const string Shown = "document.querySelector('.chart').data";

    [Fact]
    public async Task Charts_and_tables_are_saved_and_printed_whole()
    {
        string pdfToText = Needs.Program("pdftotext");
        await using var browser = await Browser.Start();
        string[] counts = [.. Enumerable.Range(22565, 30).Select(count => $"{count}")];
        string[] people = [.. Enumerable.Range(10, 24).Select(number => $"<walker>&{number}")];
        var report = new Page("Results");
        report.Table(TextTable.Of(["person", "accuracy"], [["007", "-1.5 (0.2)"], ["=é", "- (-)"]]));
        report.Table(TextTable.Of(["name", .. counts.Select((_, at) => $"head{at}")], [["wide", .. counts]]));
        report.Section("Lines");
        report.Charts([("first", Lines(["unchosen", "too"])), ("second", Lines(people))]);
        report.Save(At("report.html"));
        var page = await browser.Open(At("report.html"));
        await page.SelectOptionAsync("select", "second");
        await page.WaitForFunctionAsync($"{Shown}.length == {people.Length}");

        Assert.Equal(
            "person,accuracy,accuracy SD\n'007,-1.5,0.2\n'=é,,\n",
            File.ReadAllText(await Saved(page, "Save CSV", "Results.csv"))
        );
        var svg = XDocument.Load(await Saved(page, "Save SVG", "Lines - second.svg"));
        Assert.All(people, person => Assert.Contains(person, svg.Root!.Value));
        byte[] png = File.ReadAllBytes(await Saved(page, "Save PNG", "Lines - second.png"));
        Assert.Equal(2700, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)));

        await page.PdfAsync(new() { Path = At("report.pdf"), Format = "A4" });
        string printed = Tool.RunProgram(pdfToText, At("report.pdf"), "-").Succeeded().Output;
        Assert.All([.. counts, .. people, "7000", "second (chart 2 of 2"], text => Assert.Contains(text, printed));
        Assert.DoesNotContain("Save", printed);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task On_a_phone_each_recording_is_reached_at_its_own_times_and_a_swipe_scrolls()
    {
        await using var browser = await Browser.Start();
        string header = string.Join(',', Enumerable.Range(1, 13).Select(channel => $"cell{channel}").Prepend("time"));
        for (int file = 0; file < 18; file++)
        {
            var rows = Enumerable.Range(0, 200).Select(row => Row(170_000_000_000L + (file * 1000) + row));
            Write($"lab/p{file / 2}/walk{file % 2}.csv", rows.Prepend(header));
        }

        Tool.Run("inspect", At("lab"), "--report", At("report.html")).Succeeded();
        var page = await browser.Open(At("report.html"), width: 390, touch: true);
        var list = page.Locator("select").First;

        Assert.Equal(2 * 18, await list.Locator("option").CountAsync());
        await list.SelectOptionAsync("p8, walk1.csv, from 1700000170.0 s, channels 13 to 13");
        await page.WaitForFunctionAsync($"{Shown}[0].name == 'cell13'");
        Assert.Equal(1_700_000_170.01, await page.EvaluateAsync<double>($"{Shown}[0].x[1]"));
        Assert.Contains("1700000171", await page.Locator(".chart").First.Locator(".xtick").AllTextContentsAsync());

        await page.GotoAsync(new Uri(Write("other.html", "<p>Elsewhere")).AbsoluteUri);
        await page.GoBackAsync();
        Assert.True(await Swipe(page) > 50, "The swipe did not scroll the page.");
        bool showsLast = await page.EvaluateAsync<bool>($"{Shown}[0].name == 'cell13'");
        Assert.Equal(showsLast, (await list.InputValueAsync()).EndsWith("13 to 13", StringComparison.Ordinal));
        await page.GetByLabel("Drag to zoom").First.CheckAsync();
        Assert.Equal(0, await Swipe(page));
        Assert.Empty(browser.Problems);

        static string Row(long tick) =>
            $"{tick}e-2,{string.Join(',', Enumerable.Range(1, 13).Select(channel => tick * tick * channel % 17))}";
    }

    [Theory]
    [InlineData("1e3", "'1e3")]
    [InlineData("-5", "'-5")]
    [InlineData(" @x", "' @x")]
    [InlineData("'=x", "''=x")]
    [InlineData("TRUE", "'TRUE")]
    [InlineData("MAR1", "'MAR1")]
    [InlineData("AB01, \"left\"", "\"AB01, \"\"left\"\"\"")]
    public void A_name_stays_text_in_a_head_and_in_a_row(string name, string cell) =>
        Assert.Equal($"label,{cell}\n{cell},-2\n", TableCsv.Of(TextTable.Of(["label", name], [[name, "-2"]])));

    [Fact]
    public void A_tables_own_meanings_come_before_the_glossarys_and_an_unknown_head_has_none()
    {
        var table = TextTable.Of(["accuracy", "steady", "unheard of"], []).Explaining("steady", "A phase.");

        Assert.Equal([("accuracy", Glossary.Meaning("accuracy")!), ("steady", "A phase.")], table.Terms);
    }

    private static Figure Lines(string[] names)
    {
        var figure = new Figure("x", "y");
        foreach (var (index, name) in names.Index())
        {
            figure.Line(name, Palette.At(index), [0, 7000], [0, index]);
        }

        return figure;
    }

    // Upwards from the middle of the first chart; gives how far the page scrolled.
    private static async Task<double> Swipe(IPage page)
    {
        await page.Locator(".nsewdrag").Nth(5).EvaluateAsync("area => area.scrollIntoView({ block: 'center' })");
        double before = await page.EvaluateAsync<double>("scrollY");
        var session = await page.Context.NewCDPSessionAsync(page);
        for (int y = 400; y >= 200; y -= 50)
        {
            await Touch(y == 400 ? "touchStart" : "touchMove", [new { x = 200, y }]);
        }

        await Touch("touchEnd", []);
        return await page.EvaluateAsync<double>("new Promise(requestAnimationFrame).then(() => scrollY)") - before;

        Task Touch(string type, object[] points) =>
            session.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
    }

    private async Task<string> Saved(IPage page, string button, string name)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText(button).First.ClickAsync());
        Assert.Equal(name, download.SuggestedFilename);
        await download.SaveAsAsync(At(name));
        return At(name);
    }
}
