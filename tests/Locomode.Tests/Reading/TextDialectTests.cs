using System.IO.Compression;
using System.Text;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Samples;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

public class TextDialectTests : ReadingTest
{
    internal const string Markers =
        "PathFileType\t4\t(X/Y/Z)\ta.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\n50\t50\t4\t2\n"
        + "Frame#\tTime\tR Knee\t\t\tToe\t\t\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n\n"
        + "1\t0\t1\t2\t3\t4\t5\t6\t\n2\t0.02\t\t\t\t7\t8\t9\n3\t0.04\t3\t2\t1\n";

    internal const string Vectors =
        "DataType=Vec3\nversion=3\nendheader\ntime\ta\tb\n0\t1,2,3\t~[4,5,6]\n0.01\t2,3,4\t~[5,6,7]\n";

    [Fact]
    public void OpenSim_names_span_their_axes()
    {
        var markers = Read(Write("a.trc", Markers));
        Assert.Equal(["R Knee_x", "R Knee_y", "R Knee_z", "Toe_x", "Toe_y", "Toe_z"], markers.Channels);
        Assert.Equal([4, 7, float.NaN], markers.Column(3));
        AssertWarned("3 of the 4 rows");
        Assert.Equal(
            [1, 2, 3, 4, 5, 6],
            Read(Write("a.sto", Vectors)).WithChannels(["a_x", "a_y", "a_z", "b_x", "b_y", "b_z"]).Sample(0).ToArray()
        );
        Assert.Equal(
            ["q_w", "q_x", "q_y", "q_z"],
            Read(Write("q.sto", "DataType=Quaternion\nendheader\ntime\tq\n0\t1,0,0,0\n0.01\t0,1,0,0\n")).Channels
        );
    }

    [Fact]
    public void A_preamble_can_name_the_channels_and_the_rate()
    {
        string preamble =
            "Channel 1: 'TA', 40 values, units: mV.\nChannel 2: 'Knee', 2 values, extrapolated from 50 to 2000 "
            + "samples per second.\n";
        var recording = Read(Write("a.txt", Table(preamble, 40, row => $"{row % 7}\t{row % 5}")));
        Assert.Equal(("TA Knee", 2000, 40), (string.Join(' ', recording.Channels), recording.RateHz, recording.Rows));
    }

    [Fact]
    public void Values_decide_what_is_a_counter()
    {
        var rows = Table("time,count,index,frame,status", 200, row =>
            $"{row / 100.0},{500 + Wave(row, 300)},{Wave(row + 5, 9)},{row / 4},{row % 3}"
        );
        Assert.Equal(["count", "index"], Read(Write("a.csv", rows)).Channels);

        static double Wave(int row, int size) => Math.Round(size * Math.Sin(row / 8.0));
    }

    [Fact]
    public void A_column_that_changes_on_most_rows_is_no_label_and_may_name_sensors()
    {
        var sensors = Read(
            Write(
                "a.csv",
                Table("time,unit,x", 200, row => $"{row / 2 / 50.0},{(row % 2 == 0 ? "shank" : "thigh")},{row % 7}")
            )
        );
        Assert.Equal(
            ("shank_x thigh_x", 50, "-:100"),
            (string.Join(' ', sensors.Channels), sensors.RateHz, Runs(sensors))
        );
        var random = new SeededRandom(1);
        var flickering = Read(
            Write("b.csv", Table("time,link,x", 200, row => $"{row / 50.0},{"abcd"[random.Below(4)]},{row % 7}"))
        );
        Assert.Equal(("x", "-:200"), (string.Join(' ', flickering.Channels), Runs(flickering)));
    }

    [Fact]
    public void A_models_channel_is_matched_in_another_spelling_where_that_is_unambiguous()
    {
        var needs = new ReadNeeds { Channels = ["hip_l"] };
        Assert.Equal([2, 4], Read(Write("a.csv", "time,Hip R,Hip L\n0,1,2\n0.01,3,4\n"), needs: needs).Values);
        Assert.Throws<InputException>(() => Read(Write("b.csv", "time,Hip-L,Hip L\n0,1,2\n0.01,3,4\n"), needs: needs));
    }

    [Theory]
    [InlineData("FFFE")]
    [InlineData("00E000FC")]
    [InlineData("41004200FF0A80")]
    public void Boot_noise_on_a_wire_is_skipped(string noise)
    {
        var bytes = new MemoryStream([.. Convert.FromHexString(noise), .. "time,x\n0,5\n0.01,6\n"u8]);
        using var reader = SampleReader.OpenLive(bytes, "port", new() { Needs = new() { Channels = ["x"] } });
        Assert.True(reader.Read());
        Assert.Equal(("time", 0, 5), (reader.Table.Layout.Names[0], reader.TimeS, reader.Values[0]));
    }

    [Fact]
    public void Later_editions_of_public_sets_open_as_the_earlier()
    {
        string header = ",accelerometer_right_foot_x,gyroscope_left_thigh_z,EMG_right,activity";
        Write(
            "set/HuGaDB_v2_various_01_00.csv",
            Table(header, 120, row => $"{row},{row % 7},{row % 5},{row % 3},sitting")
        );
        var hugadb = Read(At("set"));
        Assert.Equal(
            ("01", 58.8, "acc_rf_x gyro_lt_z EMG_r"),
            (hugadb.Subject, hugadb.RateHz, string.Join(' ', hugadb.Channels))
        );
        Assert.Single(Read(At("set"), new() { Channels = ["accelerometer_*"] }).Channels);
        string bath = "time,r_accel_x,r_gyro_x,r_magn_x,activity,Activity_Hs\n0,1,2,3,0,0\n0.01,2,3,4,3,0\n";
        Assert.Equal("walking:1 stair_up:1", Runs(Read(Write("bath.csv", bath))));
    }

    [Fact]
    public void Strict_workbooks_open_hidden_sheets_are_passed_over_and_formulas_need_values()
    {
        const string Usual = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        Assert.Equal(150, Read(Workbook(Usual, Links, "<v>1</v>")).Rows);
        Assert.Equal(200, Read(Workbook(Usual, Links, "<v>1</v>"), new() { Variables = ["calc"] }).Rows);
        Assert.Equal(
            150,
            Read(
                Workbook(
                    "http://purl.oclc.org/ooxml/spreadsheetml/main",
                    "http://purl.oclc.org/ooxml/officeDocument/relationships",
                    "<f>1</f><v>1</v>"
                )
            ).Rows
        );
        Tool.Run("inspect", Workbook(Usual, Links, "<f>1+1</f><v></v>")).Failed(1, "formulas", "save it");
        Tool.Run("inspect", Workbook(Usual, Links, "<f>1+1</f><v>0</v>")).Failed(1, "formulas", "save it");
    }

    private string Workbook(string space, string links, string cell)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            string Row(int row) =>
                Text($"<row r='{row}'><c r='A{row}'><v>{row / 100.0}</v></c><c r='B{row}'>{cell}</c></row>");
            string Sheet(int rows) =>
                $"<worksheet xmlns='{space}'><sheetData>{string.Concat(Enumerable.Range(1, rows).Select(Row))}"
                + "</sheetData></worksheet>";
            string Link(string id, string type, string target) =>
                $"<Relationship Id='{id}' Type='{links}/{type}' Target='{target}'/>";
            string List(string items) =>
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{items}</Relationships>";
            Add("_rels/.rels", List(Link("w", "officeDocument", "xl/workbook.xml")));
            Add(
                "xl/_rels/workbook.xml.rels",
                List(Link("a", "worksheet", "worksheets/sheet1.xml") + Link("b", "worksheet", "worksheets/sheet2.xml"))
            );
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{space}' xmlns:r='{links}'><sheets><sheet name='walk' sheetId='1' r:id='a'/>"
                    + "<sheet name='calc' sheetId='2' state='hidden' r:id='b'/></sheets><calcPr fullCalcOnLoad='1'/>"
                    + "</workbook>"
            );
            Add("xl/worksheets/sheet1.xml", Sheet(150));
            Add("xl/worksheets/sheet2.xml", Sheet(200));
        }

        return Write("a.xlsx", bytes.ToArray());
    }
}
