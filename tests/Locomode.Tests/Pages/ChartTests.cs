using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Locomode.Data.Recordings;
using Locomode.Reports.Pages;
using Locomode.Reports.Sections;

namespace Locomode.Tests.Pages;

/// <summary>What the reports' figures hold.</summary>
public partial class ChartTests : Scratch
{
    private static readonly Recording Walk = Lab.Unseen.Modes;

    [Fact]
    public void No_two_labels_share_a_colour_nor_does_one_with_the_unlabelled_rows()
    {
        string[] labels = [.. Enumerable.Range(0, 40).Select(number => $"mode{number}")];
        var palette = new Palette(labels);

        Assert.Distinct(labels.Append("unlabelled").Select(label => palette[label]));
    }

    [Fact]
    public void A_timeline_keeps_short_pulses_and_small_changes_of_large_values()
    {
        var rows = Enumerable
            .Range(0, 40_000)
            .Select(row => $"{row}e-3,{(row % 1000 == 7 ? 101324 : 101321)},{row % 9}");

        var traces = Traces("inspect", Write("ann/fast.csv", rows.Prepend("time,pressure,b")));

        var pressure = traces.First(trace => (string?)trace["name"] == "pressure")["y"]!;
        Assert.Equal(40, Values(pressure).Count(value => value == 101324));
    }

    [Fact]
    public void Strides_are_drawn_though_the_first_channel_is_dead()
    {
        Traces("inspect", Save(Walk.Changed((_, channel, value) => channel == 0 ? float.NaN : value), "ann/a.csv"));

        Assert.DoesNotContain("No strides were found", File.ReadAllText(At("report.html")));
    }

    [Fact]
    public void Segments_are_drawn_at_their_own_times_and_confusions_on_a_fixed_scale()
    {
        string lab = SaveAll([Lab.Recordings()[0], Lab.Recordings()[2]], "lab");
        string[] quick = ["--method", "lda", "--set", "watch=false"];

        var traces = Traces(["crossval", lab, "--split", "segments-subject", .. quick]);

        var timesS = traces.Where(trace => trace["yaxis"] is not null).SelectMany(trace => Values(trace["x"]!));
        Assert.InRange(timesS.Max(), 10, 2 * Walk.TimesS[^1]);
        var confusion = traces.First(trace => (string?)trace["type"] == "heatmap");
        Assert.Equal((0, 100), ((int)confusion["zmin"]!, (int)confusion["zmax"]!));
    }

    [Fact]
    public void With_too_many_charts_every_person_is_still_shown_and_the_page_says_what_is_not()
    {
        var timelines = new Timelines();
        var brief = Walk.Slice(0, 5).WithChannels([Walk.Channels[0]]);
        for (int trial = 0; trial <= 1100; trial++)
        {
            timelines.See(brief with { Subject = trial < 1100 ? "ann" : "zoe", Name = $"{trial}.csv" });
        }

        var report = new Page("Many");
        timelines.AddTo(report, new Palette([]));
        report.Save(At("report.html"));

        string page = File.ReadAllText(At("report.html"));
        Assert.Contains("<option>zoe, 1100.csv", page);
        Assert.Contains("Left out are 101 of the 1101 charts", page);
    }

    private static IEnumerable<double> Values(JsonNode series)
    {
        double level = 0;
        return ((string)series["deltas"]!)
            .Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(delta => level += double.Parse(delta, CultureInfo.InvariantCulture))
            .Select(sum => sum / Math.Pow(10, -(int)series["exponent"]!));
    }

    private static JsonNode Decompressed(JsonNode? figure)
    {
        if (figure is JsonObject)
        {
            return figure;
        }

        using var bytes = new MemoryStream(Convert.FromBase64String((string)figure!));
        using var gzip = new GZipStream(bytes, CompressionMode.Decompress);
        return JsonNode.Parse(gzip)!;
    }

    private JsonNode[] Traces(params string[] call)
    {
        Tool.Run([.. call, "--report", At("report.html")]).Succeeded();
        var figures = Figures()
            .Matches(File.ReadAllText(At("report.html")))
            .SelectMany(match => JsonNode.Parse(match.Groups[1].Value)!.AsArray());
        return [.. figures.SelectMany(figure => Decompressed(figure)["data"]!.AsArray()).OfType<JsonNode>()];
    }

    [GeneratedRegex("<script type=application/json>(.*?)</script>")]
    private static partial Regex Figures();
}
