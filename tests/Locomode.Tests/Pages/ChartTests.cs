using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Locomode.Data.Recordings;
using Locomode.Reports.Pages;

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
        var rows = Enumerable.Range(0, 20_000).Select(row => $"{row}e-3,{(row % 500 == 7 ? 101324 : 101321)},{row % 9}");

        var traces = Traces("inspect", Write("ann/fast.csv", rows.Prepend("time,pressure,b")));

        var pressure = traces.First(trace => (string?)trace["name"] == "pressure")["y"]!.AsArray();
        Assert.Equal(40, pressure.Count(value => (double)value! == 101324));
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

        var timesS = traces.Where(trace => trace["yaxis"] is not null).SelectMany(trace => trace["x"]!.AsArray());
        Assert.InRange(timesS.Max(timeS => (double)timeS!), 10, 2 * Walk.TimesS[^1]);
        var confusion = traces.First(trace => (string?)trace["type"] == "heatmap");
        Assert.Equal((0, 100), ((int)confusion["zmin"]!, (int)confusion["zmax"]!));
    }

    private JsonNode[] Traces(params string[] call)
    {
        Tool.Run([.. call, "--report", At("report.html")]).Succeeded();
        var figures = Figures()
            .Matches(File.ReadAllText(At("report.html")))
            .SelectMany(match => JsonNode.Parse(match.Groups[1].Value)!.AsArray());
        return [.. figures.SelectMany(figure => figure!["data"]!.AsArray()).OfType<JsonNode>()];
    }

    [GeneratedRegex("<script type=application/json>(.*?)</script>")]
    private static partial Regex Figures();
}
