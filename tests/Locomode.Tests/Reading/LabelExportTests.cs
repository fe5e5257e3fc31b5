using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

public class LabelExportTests : ReadingTest
{
    private const string Regions =
        """[{"start":2,"end":6,"instant":false,"timeserieslabels":["level"]},"""
        + """{"start":"9","end":"9.5","timeserieslabels":["up"]}]""";

    internal static Dictionary<string, string> Exports { get; } =
        new()
        {
            ["frames beside times"] =
                "start_frame,end_frame,start_time,end_time,label\n60,180,2,6,level\n270,285,9,9.5,up\n",
            ["BORIS"] = "Time,Behavior,Status\n2,level,START\n3,trip,POINT\n6,level,STOP\n9,up,START\n9.5,up,STOP\n",
            ["BORIS 8"] =
                "Observation id,Observation date,Observation duration,Time offset (s),FPS,Subject,Behavior,"
                    + "Behavioral category,Behavior type,Time,Image index\n"
                + string.Concat(
                    new[] { "level,,START,2", "level,,STOP,6", "up,,START,9", "up,,STOP,9.5" }.Select(row =>
                        $"o1,2024-01-02 10:00:00,10,0,30,ann,{row},NA\n"
                    )
                ),
            ["BORIS, aggregated"] =
                "Observation id,Total duration,Behavior,Behavior type,Start (s),Stop (s),Duration (s)\no1,10,"
                    + "level,STATE,2,6,4\no1,10,up,STATE,9,9.5,0.5\n",
            ["ELAN"] =
                "mode\t\t00:00:02.000\t2.0\t00:00:06.000\t6.0\t00:00:04.000\t4.0\tlevel\n"
                + "mode\t\t00:00:09.000\t9.0\t00:00:09.500\t9.5\t00:00:00.500\t0.5\tup\n",
            ["ELAN, in milliseconds"] = "mode\tann\t2000\t6000\tlevel\nmode\tann\t9000\t9500\tup\n",
            ["ELAN, a column a tier"] =
                "Begin Time - ss.msec\tEnd Time - ss.msec\tDuration - "
                    + "ss.msec\tdefault\n2\t6\t4\tlevel\n9\t9.5\t0.5\tup\n",
            ["Label Studio, JSON-MIN"] =
                """[{"csv":"/data/upload/1/9f-run.csv","label":[{"start":0,"end":1,"timeserieslabels":["run"]}]},"""
                + $$"""{"csv":"/data/upload/1/8e-walk.csv","label":{{Regions}}}]""",
            ["Label Studio, JSON"] =
                """[{"id":1,"annotations":[{"result":[{"value":{"start":2,"end":6,"timeserieslabels":["level"]}},"""
                + """{"value":{"start":9,"end":9.5,"timeserieslabels":["up"]}}]}]}]""",
            ["Label Studio, CSV"] =
                $"annotator,csv,id,label\n1,/data/upload/1/8e-walk.csv,1,\"{Regions.Replace("\"", "\"\"")}\"\n",
            ["one a row"] = string.Concat(Enumerable.Range(0, 100).Select(row => $"{At(row)}\n")),
            ["one a row, with a header"] =
                $"activity\n{string.Concat(Enumerable.Range(0, 100).Select(row => $"{At(row)}\r\n"))}",
            ["one a row, numbered"] =
                $",label\n{string.Concat(Enumerable.Range(0, 100).Select(row => $"{row},{At(row) ?? "NaN"}\n"))}",
        };

    public static TheoryData<string> Kinds => [.. Exports.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_export_gives_the_same_labels(string kind) =>
        Assert.Equal(
            "-:20 level:40 -:30 up:5 -:5",
            Runs(Read(Walk(), new() { LabelFile = Write("labels.txt", Exports[kind]) }))
        );

    [Fact]
    public void Labels_for_another_number_of_rows_are_refused() =>
        Tool.Run("inspect", Walk(), "--labels", Write("labels.txt", Enumerable.Repeat("stair up", 90)))
            .Failed(1, "90 lines", "100 rows");

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(-1, 0, 0)]
    [InlineData(1, 0, 20)]
    [InlineData(-1, 0, 20)]
    [InlineData(1, 500, -15)]
    [InlineData(-1, 1023, 0)]
    [InlineData(1, -900, 0)]
    public void Contact_is_found_whichever_way_load_moves_the_signal(int sign, double rest, double driftPerS)
    {
        var random = new SeededRandom(1);
        double Load(int row) => row % 100 < 60 ? 700 * Math.Sqrt(Math.Sin(Math.PI * (row % 100 + 0.5) / 60)) : 0;
        Write("locomode.yaml", "phases: {contact: [fz]}");
        var recording = Read(
            Write(
                "a.csv",
                Table("time,x,fz", 2000, row =>
                    $"{row / 100.0},{row % 7},{rest + (driftPerS * row / 100) + (sign * Load(row)) + random.Normal(3)}"
                )
            )
        );
        Assert.InRange(
            recording.Labels.Where((label, row) => label != (row % 100 < 60 ? "stance" : "swing")).Count(),
            0,
            20
        );
    }

    [Fact]
    public void An_accent_is_the_same_within_its_letter_and_after_it() =>
        Assert.Equal(
            "mont\u00E9e:60",
            Runs(
                Read(
                    Write(
                        "a.csv",
                        Table("time,x,label", 60, row =>
                            $"{row / 100.0},{row % 7},{(row < 40 ? "monte\u0301e" : "mont\u00E9e")}"
                        )
                    )
                )
            )
        );

    private static string? At(int row) =>
        row is >= 20 and < 60 ? "level"
        : row is >= 90 and < 95 ? "up"
        : null;

    private string Walk() => Write("walk.csv", Table("time,x", 100, row => $"{row / 10.0},{row % 7}"));
}
