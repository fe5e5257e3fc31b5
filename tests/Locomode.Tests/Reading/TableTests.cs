using System.IO.Compression;
using System.Text;
using Locomode.Data;

namespace Locomode.Tests.Reading;

public class TableTests : ReadingTest
{
    [Theory]
    [InlineData("time;a;b;label\r\n0;1,5;-2;x\r\n0,01;2;1.234,5;y\r\n")]
    [InlineData(
        "Trial 3, left leg\n\nsep=,\n Time , A , B , Label \ns,g,deg/s,\n0, 1.5, -2, x\n\n,,,\n# pause\n0.01, 2, 1234.5, y"
    )]
    [InlineData("title,,,\nrate,100,,\n\"time\",\"a\",\"b\",\"label\",\n0,1.5,-2,x,\n0.01,2,\"1,234.5\",y,\n")]
    [InlineData("# time\ta\tb\tlabel\r0\t1.5\t\u22122\tx\r0.01\t2e0\t1234.5\ty\r")]
    [InlineData("time  a   b  label\n 0   1.5  -2  x\n0.01  2 1234.5 y\n")]
    [InlineData(",frame,time_ms,a,b,label,notes\n0,7,0,1.5,-2,x,\"two\nlines\"\n1,8,10,2,1234.5,y,\n", "a,b")]
    [InlineData("time|a|b|label\n0|1.5|-2|x\ntime|a|b|label\n0.01|2|1234.5|y\n0.02|3")]
    public void A_table_in_any_dialect_is_its_clean_form(string text, string? channels = null)
    {
        var recording = Read(Write("a.csv", text), new() { Channels = channels?.Split(',') });
        Assert.Equal(["A", "B"], recording.Channels.Select(name => name.ToUpperInvariant()));
        Assert.Equal([0, 0.01], recording.TimesS);
        Assert.Equal([1.5f, -2, 2, 1234.5f], recording.Values);
        Assert.Equal("x:1 y:1", Runs(recording));
    }

    [Fact]
    public void A_workbook_is_read_from_its_data_sheet()
    {
        using (var zip = ZipFile.Open(At("a.xlsx"), ZipArchiveMode.Create))
        {
            const string main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
            const string links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
            Add(
                "xl/workbook.xml",
                $"<workbook {main} xmlns:r=\"{links}\"><sheets><sheet name=\"Notes\" sheetId=\"1\" r:id=\"r1\"/><sheet name=\"Data\" sheetId=\"2\" r:id=\"r2\"/></sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{Link(1)}{Link(2)}</Relationships>"
            );
            Add("xl/worksheets/sheet1.xml", Sheet("Recorded in May"));
            Add("xl/worksheets/sheet2.xml", Sheet("time,a,label", "0,1.5,x", "0.01,2,1"));

            void Add(string name, string text)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }

            static string Link(int number) =>
                $"<Relationship Id=\"r{number}\" Type=\"{links}/worksheet\" Target=\"worksheets/sheet{number}.xml\"/>";
            static string Sheet(params string[] rows) =>
                $"<worksheet {main}><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>";
            static string Row(string cells, int row) =>
                $"<row r=\"{row + 1}\">{string.Concat(cells.Split(',').Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}")))}</row>";
            static string Cell(string text, string place) =>
                char.IsDigit(text[0])
                    ? $"<c r=\"{place}\"><v>{text}</v></c>"
                    : $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>";
        }

        var recording = Read(At("a.xlsx"));
        Assert.Equal([1.5f, 2], recording.Values);
        Assert.Equal("x:1 1:1", Runs(recording));
        Assert.Throws<InputException>(() => Read(Write("cut.xlsx", File.ReadAllBytes(At("a.xlsx"))[..300])));
    }

    [Fact]
    public void A_legacy_code_page_is_read_with_a_word_about_it()
    {
        string path = Write("a.csv", Encoding.Latin1.GetBytes("time,Winkel \u00B0,label\n0,1,\u00E8\n0.01,2,\u00E8\n"));
        Assert.Equal(["Winkel \u00B0"], Read(path).Channels);
        AssertWarned("--encoding");
        Assert.Equal("\u010D", Read(path, new() { Encoding = "windows-1250" }).Labels[0]);
    }

    [Fact]
    public void Labels_are_one_whatever_their_case_padding_or_decimals()
    {
        Write("lab/ann/a.csv", "time,x,label\n0,1,Level\n0.01,2, level \n0.02,3,1.0\n0.03,4,1\n0.04,5,NaN\n");
        Write("lab/bob/a.csv", "TIME,X,LABEL\n0,1,level\n0.01,2,level\n0.02,3,LEVEL\n");
        Assert.Equal(["level:2 1:2 -:1", "level:3"], Load(At("lab")).Select(Runs));
    }

    [Fact]
    public void Clocks_counters_ids_and_other_labels_are_never_channels()
    {
        const string header =
            "n_row,time,unix,subject,trial,PacketCounter,index_finger,knee_act,gait_phase,terrain_code,label,x,x,";
        var recording = Read(
            Write(
                "a.csv",
                Table(header, 30, i =>
                    $"{i},{i / 100.0},{1.7e12 + (10 * i)},7,2,{i},{i % 7 / 3.0},{i % 5},{i / 30.0},1,a,{i % 3},{i % 4},{i % 2}"
                )
            )
        );
        Assert.Equal(["index_finger", "knee_act", "x", "x_2", "column_14"], recording.Channels);
        Assert.Equal("7", recording.Subject);
        AssertWarned("names repeat");
        AssertWarned("not used as channels: n_row (it counts the rows)");
    }

    [Fact]
    public void People_come_from_the_first_folder_level_or_a_subject_column_and_strays_are_named()
    {
        const string table = "time,x\n0,1\n0.01,2\n";
        Array.ForEach(
            ["lab/ann/day/1.csv", "lab/top.csv", "lab/.DS_Store", "lab/ann/~$1.xlsx", "lab/ann/photo.jpg"],
            name => Write(name, table)
        );
        Write("lab/ann/notes.txt", "Ann was tired, 2 breaks.\nRedo trial 3 on 12.5.\n");
        Write("lab/people.csv", "name,age,height\nann,31,1.7\n");
        Write("lab/all.csv", "subject,time,x\ncy,0,1\ncy,0.01,2\ndi,0,3\ndi,0.01,4\n");
        Assert.Equal(["cy", "di", "ann", "lab"], Load(At("lab")).Select(recording => recording.Subject));
        Array.ForEach([".DS_Store", "~$1.xlsx", "photo.jpg", "notes.txt", "people.csv"], AssertWarned);
        Assert.Equal("day", Read(At("lab/ann/day/1.csv")).Subject);
    }

    [Theory]
    [InlineData("time,a\n0,1\n0.01,x1\n0.02,3\n", "line 3, column 'a': 'x1' is not a number")]
    [InlineData("time,a\n0,1\nnoon,2\n0.02,3\n", "line 3, column 'time'")]
    [InlineData("time;a\n0;1,234\n10;2,345\n", "--decimal")]
    [InlineData("time,a\n0,1\n1,5\n2,3\n", "--time-unit")]
    [InlineData("a,b\n5,1\n3,2\n", "--rate")]
    [InlineData("", "empty")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_place_and_mend(string text, string message) =>
        Tool.Run("inspect", Write("a.csv", text)).Failed(1, "a.csv", message);

    [Fact]
    public void A_label_cut_short_by_the_end_of_the_file_is_not_a_new_one() =>
        Assert.Equal("level:3", Runs(Read(Write("a.csv", "time,a,label\n0,1,level\n0.01,2,level\n0.02,3,lev"))));

    [Fact]
    public void Limits_are_refused()
    {
        Tool.Run("inspect", Write("long.csv", new string('1', 3 << 20))).Failed(1, "over 1 MB");
        Tool.Run("inspect", Write("wide.csv", Enumerable.Repeat(string.Join(',', Enumerable.Repeat("1.5", 5000)), 3)))
            .Failed(1, "4096");
        Tool.Run(
                "inspect",
                Write("many.csv", Table("time,a,label", 300, i => $"{i / 100.0},{i % 7},l{i}")),
                "--label",
                "label"
            )
            .Failed(1, "256 different labels");
        using (var gzip = new GZipStream(File.Create(At("bomb.csv.gz")), CompressionLevel.Optimal))
        {
            gzip.Write("time,a\n0,1\n"u8);
            gzip.Write(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat($"{new string(' ', 9999)}\n", 7000))));
        }

        Tool.Run("inspect", At("bomb.csv.gz")).Failed(1, "decompresses to over");
        Tool.Run("inspect", Write("cut.csv.gz", File.ReadAllBytes(Save(Lab.Unseen.Modes, "a.csv.gz"))[..50_000]))
            .Failed(1, "cut short");
    }

    [Fact]
    public void Text_that_we_write_stays_text_in_a_spreadsheet_and_reads_back_unchanged()
    {
        string?[] labels = ["=1+1", "-up", "@home", "'=kept", "a,\"b\"", "-1", "+"];
        var recording = Lab.Unseen.Modes.Slice(0, 7).WithChannels(["load"]) with
        {
            Channels = ["=cmd"],
            Labels = labels,
        };
        string path = Save(recording, "a.csv");
        Assert.DoesNotMatch("(^|,)[=@+]", File.ReadAllText(path));
        Assert.Equal(labels, Read(path).Labels);
        Assert.Equal(["=cmd"], Read(path).Channels);
    }

    [Theory]
    [InlineData("xsens-dot.csv", 381, 60, 7)]
    [InlineData("xsens-mt.txt", 394, 100, 12)]
    [InlineData("delsys.csv", 382, 1259.26, 14)]
    [InlineData("loadsol.txt", 396, 200, 20)]
    [InlineData("moticon.txt", 391, 100, 52)]
    [InlineData("pedar.asc", 120, 100, 198)]
    [InlineData("x-imu3.csv", 399, 49.9, 6)]
    [InlineData("phyphox.csv", 399, 49.7, 3)]
    [InlineData("sensor-logger.csv", 399, 18.8, 3)]
    [InlineData("mbientlab-acc.csv", 206, 12.5, 3)]
    [InlineData("mbientlab-gyro.csv", 399, 25, 3)]
    [InlineData("opensim.mot", 73, 60, 23)]
    [InlineData("shimmer.csv", 397, 504, 1)]
    [InlineData("noraxon.csv", 60, 2000, 1)]
    [InlineData("serial-plain.txt", 157, 23.4, 6)]
    [InlineData("serial-torn.txt", 371, 100, 6)]
    [InlineData("movesense-labels.txt", 69, 0, 0)]
    [InlineData("hugadb.txt", 396, 58.8, 38, "58.8")]
    [InlineData("enabl3s-excerpt.csv", 503, 250, 6, "250")]
    public void Real_device_files_open(string file, int rows, double rateHz, int channels, string? rate = null)
    {
        if (rate is not null)
        {
            Tool.Run("inspect", Needs.Export(file)).Failed(1, "--rate");
        }

        var json = Tool.Run([
            "inspect",
            Needs.Export(file),
            "--json",
            .. rate is null ? [] : new[] { "--rate", rate },
        ]).Json;
        Assert.Equal((rows, channels), ((int)json["rows"]!, json["channels"]!.AsArray().Count));
        Assert.Equal(rateHz, (double?)json["rate_hz"] ?? 0, 0.003 * rateHz);
    }
}
