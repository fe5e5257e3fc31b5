using System.IO.Compression;
using System.Text;
using Locomode.Data;
using Locomode.Data.Samples;

namespace Locomode.Tests.Reading;

/// <summary>Tables whose names, clocks or ends are not where they usually are.</summary>
public sealed class TextLayoutTests : ReadingTest
{
    private static readonly Dictionary<string, (string Header, Func<int, FormattableString> Row)> Clocks = new()
    {
        ["spreadsheet days"] = ("Time,x", row => $"{45_637.7 + (row / 8.64e6):R},{row % 7}"),
        ["MATLAB days"] = ("time,x", row => $"{739_252.7 + (row / 8.64e6):R},{row % 7}"),
        ["ROS 2"] = ("stamp.sec,stamp.nanosec,x", row =>
            $"{1_700_000_000 + (row / 100)},{row % 100 * 10_000_000},{row % 7}"
        ),
        ["ROS 1"] = ("%time,field.header.seq,field.header.stamp,field.header.frame_id,x", row =>
            $"{Nanoseconds(row) + (row % 3 * 2_000_000) + 5},{row},{Nanoseconds(row)},imu,{row % 7}"
        ),
        ["date"] = ("year,month,day,hour,minute,second,x", row =>
            $"2024,2,29,9,{(5800 + row) / 6000},{(5800 + row) % 6000 / 100.0},{row % 7}"
        ),
        ["frames"] = ("Devices\n100\nFrame,Sub Frame,x\n,,N", row => $"{1 + (row / 10)},{row % 10},{row % 7}"),
    };

    internal static IEnumerable<string> Samples =>
        Clocks
            .Values.Select(clock => Table(clock.Header, 30, clock.Row))
            .Concat([Named(", ", ":"), Stacked("gyro", "accel"), Strides()])
            .Select(lines => string.Join('\n', lines));

    public static TheoryData<string> ClockNames => [.. Clocks.Keys];

    [Theory]
    [MemberData(nameof(ClockNames))]
    public void A_clock_gives_its_rate_and_leaves_the_values_as_they_are(string name)
    {
        var recording = Read(Write("a.csv", Table(Clocks[name].Header, 500, Clocks[name].Row)));
        Assert.Equal((100, "x"), (recording.RateHz, Assert.Single(recording.Channels)));
        Assert.Equal(Enumerable.Range(0, 500).Select(row => (float)(row % 7)), recording.Values);
    }

    [Theory]
    [InlineData(" ", ":")]
    [InlineData(",", ":")]
    [InlineData(", ", ": ")]
    [InlineData("\t", "=")]
    public void Values_that_are_named_on_each_line_go_by_those_names(string between, string joint)
    {
        string[] lines = [.. Named(between, joint)];
        lines[70] = lines[70][..12];
        var recording = Read(Write("a.txt", lines));
        Assert.Equal(["knee", "hip"], recording.Channels);
        Assert.Equal((99, 100), (recording.Rows, recording.RateHz));
        Assert.All(recording.Column(0), knee => Assert.InRange(knee, 40, 47));
        AssertWarned("line 71: torn");

        lines[0] = lines[0][1..];
        var bytes = new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        using var live = SampleReader.OpenLive(bytes, "port", new() { Needs = new() { Channels = ["hip", "knee"] } });
        while (live.Read())
        {
            Assert.InRange(live.Values[1], 40, 47);
        }

        Assert.Equal(98, live.Rows);
    }

    [Fact]
    public void A_model_that_knows_none_of_the_names_takes_the_values_in_order() =>
        Assert.Equal(
            [40, 0],
            Read(Write("a.txt", Named(" ", "=")), needs: new() { Channels = ["a", "b"] }).Values[..2]
        );

    [Fact]
    public void A_header_that_is_too_short_is_named_and_can_be_replaced()
    {
        string path = Write("a.csv", Table("time,knee,hip", 50, row => $"{row / 100.0},1,2,3"));
        Read(path);
        AssertWarned("3 names head 4 columns");
        Assert.Equal(["x", "knee", "hip"], Read(path, new() { ColumnNames = ["time", "x", "knee", "hip"] }).Channels);
    }

    [Fact]
    public void A_second_table_is_refused_but_a_board_may_start_again()
    {
        var refusal = Assert.Throws<InputException>(() => Read(Write("a.txt", Stacked("gyro", "accel"))));
        Assert.Contains("line 53: a second table, 'accel', starts under the first, 'gyro'", refusal.Message);
        Assert.Equal(100, Read(Write("a.txt", Stacked("Booting", "Booting"))).Rows);
    }

    [Theory]
    [InlineData("Accelerometer\ntime,x", "Gyroscope\ntime,x", "'Gyroscope', starts under")]
    [InlineData("time,ax", "time,gx", "line 53: a second table starts")]
    [InlineData("Devices\n100\ntime,x", "Trajectories\n100\n,knee\ntime,x", "'Trajectories', starts under")]
    [InlineData("Trial 1\ntime,x", "Trial 2\ntime,x", null)]
    public void Under_a_header_of_its_own_it_is_refused_unless_it_is_another_trial(
        string first,
        string second,
        string? words
    )
    {
        string path = Write("a.csv", Stacked(first, second, ','));
        if (words is null)
        {
            Assert.Equal(100, Read(path).Rows);
            return;
        }

        Assert.Contains(words, Assert.Throws<InputException>(() => Read(path)).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0xFF)]
    public void A_log_may_be_padded_to_any_size(byte filler)
    {
        byte[] rows = File.ReadAllBytes(Write("a.csv", Table("time,x", 50, row => $"{row / 100.0},{row % 7}")));
        Assert.Equal(50, Read(Write("a.csv", [.. rows, .. Enumerable.Repeat(filler, 3 << 20)])).Rows);
        Assert.Contains("padded", Assert.Single(Warnings));
    }

    [Fact]
    public void A_stray_cell_in_the_last_corner_of_a_sheet_is_passed_over()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var rows = Enumerable
            .Range(1, 50)
            .Select(row =>
                Text($"<row r='{row}'><c r='A{row}'><v>{row / 100.0}</v></c><c r='B{row}'><v>{row % 7}</v></c></row>")
            );
        using (var zip = ZipFile.Open(At("a.xlsx"), ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='s' sheetId='1' r:id='a'/></sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"<Relationship Id='a' Type='{Links}/worksheet' Target='s.xml'/></Relationships>"
            );
            Add(
                "xl/s.xml",
                $"<worksheet {Main}><sheetData>{string.Concat(rows)}"
                    + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData></worksheet>"
            );

            void Add(string name, string text)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        var recording = Read(At("a.xlsx"));
        Assert.Equal((50, 1), (recording.Rows, recording.Channels.Length));
        AssertWarned("cells far from its table");
    }

    // The foot leaves the ground at sample 40 of each stride of 100, and strikes at sample 80.
    internal static IEnumerable<string> Strides() =>
        Table("id,foot,start,end,ic,tc", 8, row =>
            $"{row},left,{100 * row},{100 * (row + 1)},{(100 * row) + 80},{(100 * row) + 40}"
        );

    private static long Nanoseconds(int row) => 1_700_000_000_000_000_000 + (10_000_000L * row);

    // Halfway through, the two change places.
    private static IEnumerable<string> Named(string between, string joint) =>
        Enumerable
            .Range(0, 100)
            .Select(row =>
            {
                string[] values = [$"knee{joint}{40 + (row % 7)}", $"hip{joint}{row % 5}"];
                return string.Join(
                    between,
                    [$"ms{joint}{10 * row}", .. row < 50 ? values : Enumerable.Reverse(values)]
                );
            });

    private static IEnumerable<string> Stacked(string first, string second, char gap = ' ') =>
        [
            .. Table(first, 50, row => $"{row / 100.0}{gap}{row % 7}"),
            "",
            .. Table(second, 50, row => $"{row / 100.0}{gap}{row % 5}"),
        ];
}
