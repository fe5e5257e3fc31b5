using System.Buffers.Binary;
using Locomode.Data;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

/// <summary>Simulated files in the layouts of the papers' data sets.</summary>
public class KnownSetTests : ReadingTest
{
    private const long PhoneStartMs = 1_576_845_000_000;

    [Fact]
    public void Enabl3s_opens_as_downloaded_with_modes_phases_and_transitions()
    {
        string[] events = ["Right_Heel_Contact", "Right_Toe_Off", "Left_Heel_Contact", "Left_Toe_Off"];
        int[] firstRows = [1, 301, 251, 51];
        string header =
            $"Right_Shank_Ax,Waist_Gx,Mode,{string.Join(',', events.Select(name => $"{name},{name}_Trigger"))}";
        Write(
            "set/AB156/Processed/AB156_Circuit_001_post.csv",
            Table(header, 3000, row =>
                $"{row % 7},{row % 5},{(row < 1400 ? 1 : 4)},{string.Join(',', firstRows.Select(first => row < 6 ? $"{first + (500 * row)},1311" : "NaN,NaN"))}"
            )
        );
        Write(
            "set/AB156/Raw/AB156_Circuit_001_raw.csv",
            Table("Right_Shank_Ax,Waist_Gx,Mode", 3000, row => $"{row % 7},{row % 5},1")
        );
        Array.ForEach(["Features/AB156_Features_300.csv", "MVC/AB156_LeftKnee.csv", "AB156_Metadata.csv"], name =>
            Write($"set/AB156/{name}", "a,b\n1,2\n")
        );

        var modes = Read(At("set"));
        Assert.Equal(("AB156", 1000, "level:1400 stair_up:1600"), (modes.Subject, modes.RateHz, Runs(modes)));
        Assert.Equal(["Right_Shank_Ax", "Waist_Gx"], modes.Channels);
        AssertWarned("taken as 1000 Hz");
        AssertWarned("same trial is in Processed");
        Assert.Equal(1000, Read(At("set"), new() { RateHz = 1000 }).RateHz);
        Assert.Contains(
            "swing:200 loading:50 single_support:200 pre_swing:50 swing:200",
            Runs(Read(At("set"), Labelled("phase")))
        );
        Assert.Equal("level:1300 level>stair_up:200 stair_up:1500", Runs(Read(At("set"), Labelled("transition"))));
    }

    [Fact]
    public void Hugadb_opens_as_downloaded()
    {
        var rows = Table("#Activity\twalking going_up\n#ActivityID\t1 3\nacc_rf_x\tgyro_lt_z\tact", 40, row =>
            $"{row % 7}\t{row % 5}\t{(row < 30 ? 1 : 3)}"
        );
        Write("Data/HuGaDB_v1_various_07_02.txt", rows);
        var recording = Read(At("Data"));
        Assert.Equal(("07", 58.8, "walking:30 going_up:10"), (recording.Subject, recording.RateHz, Runs(recording)));
        AssertWarned("taken as 58.8 Hz");
    }

    [Fact]
    public void Movesense_clocks_are_corrected_for_drift_and_resampled_to_100_hz()
    {
        var recording = Read(Write("ann/log.txt", Log()));
        Assert.Equal((100, 18), (recording.RateHz, recording.Channels.Length));
        AssertWarned("not a whole packet");
        Assert.DoesNotContain(recording.Warnings, warning => warning.Contains("wraps"));
        foreach (string sensor in new[] { "0C8CDC000001", "0C8CDC000002" })
        {
            var samples = recording
                .TimesS.Zip(recording.Column(Array.IndexOf(recording.Channels, $"{sensor}_gyro_y")))
                .Where(s => !float.IsNaN(s.Second))
                .ToList();
            Assert.InRange(samples.Count, 5900, 6000);
            Assert.All(samples, sample =>
                Assert.Equal(Swing(sample.First - (PhoneStartMs / 1000.0)), sample.Second, 4.0)
            );
            Assert.Equal(9.75f, recording.Column(Array.IndexOf(recording.Channels, $"{sensor}_accel_z"))[100], 1e-3);
        }
    }

    [Fact]
    public void A_kick_beyond_the_movesense_firmwares_range_is_told()
    {
        Read(Write("ann/log.txt", Log(gyroGain: 8)));

        AssertWarned("0C8CDC000001_gyro_y leapt by over half the range");
    }

    [Fact]
    public void A_movesense_log_exports_by_episode_with_step_counts()
    {
        Write("raw/ann/log.txt", Log());
        Write(
            "raw/ann/log_label.txt",
            $"{PhoneStartMs - 900}, START\n{PhoneStartMs + 10_600}, walking\n{PhoneStartMs + 30_600}, stair_up\n{PhoneStartMs + 42_600}, END\n"
        );
        Write("raw/locomode.yaml", "rename: {0C8CDC000001_*: ankle_*}\nchannels: [ankle_*]");
        var table = Tool.Run("convert", At("raw"), "--out", At("out"), "--episodes")
            .Lines.Skip(2)
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries));
        Assert.Equal(
            ["walking 2000 20", "stair_up 1200 12"],
            table.Select(cells => $"{cells[2]} {cells[3]} {cells[7]}")
        );
        Assert.Equal("ankle_accel_x", Read(At("out/ann/log_002_stair_up.csv")).Channels[0]);
    }

    [Fact]
    public void Mutated_packets_end_in_a_result_or_a_clear_error()
    {
        byte[] log = File.ReadAllBytes(Write("log.txt", Log().Take(40)));
        var random = new SeededRandom(1);
        var failures = Enumerable
            .Range(0, 150)
            .Select(_ => Record.Exception(() => Load(Write("mutated.txt", Mutations.Of(log, random)))))
            .ToList();
        Assert.All(failures, failure => Assert.True(failure is null or InputException, $"{failure}"));
        Assert.Contains(null, failures);
    }

    private static double Swing(double timeS) =>
        (100 * Math.Cos(Math.Tau * timeS)) + (40 * Math.Cos(2 * Math.Tau * timeS));

    // Two sensors whose clocks run 0.5% fast and slow, which is 0.3 s over the minute. One packet is torn.
    private static IEnumerable<string> Log(double gyroGain = 1)
    {
        var random = new SeededRandom(1);
        for (int packet = 0; packet < 775; packet++)
        {
            foreach (var (sensor, gain) in new[] { (1, 1.005), (2, 0.995) })
            {
                byte[] bytes = new byte[156];
                double startMs = packet * 77 / gain;
                BinaryPrimitives.WriteUInt32LittleEndian(bytes, (uint)((sensor * 1_000_000) + (packet * 77)));
                for (int sample = 0; sample < 8; sample++)
                {
                    BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(10 + (6 * sample) + 4), (short)(9.75 * 256));
                    BinaryPrimitives.WriteInt16LittleEndian(
                        bytes.AsSpan(58 + (6 * sample) + 2),
                        (short)(int)(32 * gyroGain * Swing((startMs + (sample * 77 / 8.0 / gain)) / 1000))
                    );
                }

                bytes[154] = 8;
                string line =
                    $"{PhoneStartMs + (long)(startMs + random.Between(-15, 15))}-0C:8C:DC:00:00:0{sensor}-00000001-0000-1000-8000-00805f9b34fb-{Convert.ToHexString(bytes)}";
                yield return (packet, sensor) == (300, 2) ? line[..200] : line;
            }
        }
    }
}
