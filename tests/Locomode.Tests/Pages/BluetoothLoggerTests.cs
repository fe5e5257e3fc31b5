using System.Text;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Live.Monitoring.Bluetooth;

namespace Locomode.Tests.Pages;

/// <summary>The monitor's half of the logger, given simulated packets on a simulated clock.</summary>
public class BluetoothLoggerTests : Scratch
{
    private readonly SeededRandom _random = new(1);

    [Fact]
    public void Sensors_whose_clocks_drift_apart_by_seconds_stay_within_milliseconds()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        rig.Logger.Add("page", "right", "movesense", "two");
        rig.Logger.Add("page", "knee", "uart", "three");
        var board = Lines("knee", 120, 50, "time_ms,angle", timeS =>
            $"{Math.Round(7000 + (1001 * timeS))},{Signal(timeS):F4}"
        );
        rig.Play([.. Movesense("left", 120, 1.02), .. Movesense("right", 120, 0.99), .. board], recordFromS: 10);

        var recording = rig.Recorded();
        Assert.Equal((100, 19), (recording.RateHz, recording.Channels.Length));
        Assert.InRange(recording.Rows, 10_950, 11_050);
        Assert.InRange(LargestLagMs(recording, "left_accel_x", "right_accel_z"), 0, 8);
        Assert.InRange(LargestLagMs(recording, "left_accel_x", "knee_angle"), 0, 8);
        Assert.Equal(0.02, (double)rig.Logger.Json()["sensors"]![1]!["drift"]!, 3);
    }

    [Fact]
    public void A_board_with_no_header_and_no_stamps_gets_its_rate_from_when_its_lines_come()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        rig.Logger.Add("page", "knee", "uart", "two");
        var board = Lines("knee", 40, 62.5, null, timeS => $"{Signal(timeS):F4}\t{-Signal(timeS):F4}");
        rig.Play([.. Movesense("left", 40, 1), .. board], recordFromS: 10);

        var recording = rig.Recorded();
        Assert.InRange(LargestLagMs(recording, "left_accel_x", recording.Channels[0]), 0, 12);
        Assert.Equal(62.5, (double)rig.Logger.Json()["sensors"]![0]!["rate_hz"]!, 0.5);
    }

    [Fact]
    public void Nothing_is_drawn_across_a_lost_packet_and_a_restarted_sensor_comes_back_in_step()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        rig.Logger.Add("page", "right", "movesense", "two");
        var before = Movesense("left", 20, 1).Where((_, index) => index != 130);
        var after = Movesense("left", 50, 1, startS: -22).Where(packet => packet.Ms > 23_000);
        rig.Play([.. before, new(0, 20_100, "left"), .. after, .. Movesense("right", 50, 1)], recordFromS: 5);

        var recording = rig.Recorded();
        float[] left = recording.Column(0);
        Assert.InRange(left[..1000].Count(float.IsNaN), 7, 10);
        Assert.InRange(left[1000..2500].Count(float.IsNaN), 270, 310);
        Assert.InRange(LargestLagMs(recording.Slice(2800, 4400), "left_accel_x", "right_accel_x"), 0, 10);
    }

    [Fact]
    public void A_model_decides_on_the_rows_and_a_dropped_sensor_is_a_fault_until_it_is_back()
    {
        using var rig = new LoggerRig(At("lab"), Lab.Trained("lda"));
        var walk = Lab.Unseen.Modes;
        string Line(double timeS) =>
            $"{timeS:F2},{string.Join(',', walk.Sample(1000 + (int)Math.Round(100 * timeS)).ToArray())}";
        var packets = Lines("", 9, 100, $"time,{string.Join(',', walk.Channels)}", Line).ToList();
        Assert.Contains(walk.Channels[0], (string)rig.Logger.Json()["lacking"]!);

        rig.Logger.Add("page", "", "uart", "board");
        rig.Play(packets.Where(packet => packet.Ms < 4000));
        Assert.Equal(walk.Labels[1395], (string)rig.Decision["label"]!);
        Assert.NotEqual("fault", (string)rig.Decision["status"]!);
        rig.Play([new(0, 4000), new(0, 4100)]);
        Assert.Equal(
            ("fault", "dropped"),
            ((string)rig.Decision["status"]!, (string)rig.Logger.Json()["sensors"]![0]!["state"]!)
        );
        rig.Play(packets.Where(packet => packet.Ms > 6000));
        Assert.NotEqual("fault", (string)rig.Decision["status"]!);
    }

    [Fact]
    public void A_late_delivery_that_is_sent_twice_is_recorded_once_with_its_labels_in_place()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        var packets = Movesense("left", 30, 1).ToList();
        rig.Play(packets.Where(packet => packet.Ms < 6000), recordFromS: 5);
        long shown = (long)rig.View.Json([], 0)["last"]!;
        PageEvent[] taps = [new(0, 10_000, Label: "level"), new(0, 22_000, Label: "sit")];
        var late = new Delivery(
            "page",
            40_000,
            31_000,
            rig.Numbered([.. packets.Where(packet => packet.Ms >= 6000), .. taps])
        );
        rig.Logger.Receive(late);
        rig.Logger.Receive(late);

        Assert.Equal(shown, (long)rig.View.Json([], 0)["last"]!);
        Episode[] episodes = [.. rig.Recorded().Episodes()];
        Assert.Equal([null, "level", "sit"], episodes.Select(episode => episode.Label));
        Assert.InRange(episodes[1].Rows, 1199, 1201);
    }

    [Fact]
    public void A_tap_on_another_page_during_a_drop_labels_the_rows_from_then_on()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        var packets = Movesense("left", 20, 1).ToList();
        rig.Play(packets.Where(packet => packet.Ms < 6000), recordFromS: 5);

        rig.NowS = 15;
        rig.Logger.Tap("sit");
        rig.NowS = 21;
        PageEvent[] backlog = [.. packets.Where(packet => packet.Ms >= 6000), new(0, 10_000, Label: "level")];
        rig.Logger.Receive(new Delivery("page", 21_000, 21_000, rig.Numbered(backlog)));

        Episode[] episodes = [.. rig.Recorded().Episodes()];
        Assert.Equal([null, "level", "sit"], episodes.Select(episode => episode.Label));
        Assert.InRange(episodes[1].Rows, 495, 505);
    }

    [Fact]
    public void A_delivery_that_the_network_held_up_is_not_decided_on()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        var packets = Movesense("left", 6.3, 1).ToList();
        rig.Play(packets.Where(packet => packet.Ms < 6000));
        long shown = (long)rig.View.Json([], 0)["last"]!;

        rig.NowS = 8.5;
        rig.Logger.Receive(new Delivery("page", 6500, 6500, rig.Numbered(packets.Where(packet => packet.Ms >= 6000))));

        Assert.Equal(shown, (long)rig.View.Json([], 0)["last"]!);
    }

    [Fact]
    public void Stopping_during_a_drop_says_what_is_lost_and_leaves_no_tap_for_the_next_recording()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "left", "movesense", "one");
        var packets = Movesense("left", 12, 1).ToList();
        rig.Play(packets.Where(packet => packet.Ms < 6000), recordFromS: 5);

        rig.NowS = 9;
        rig.Logger.Tap("sit");
        string said = rig.Logger.StopRecording();
        rig.Play(packets.Where(packet => packet.Ms >= 6000));

        Assert.Contains("are not in this recording", said);
        Assert.Equal("", rig.Label);
    }

    [Fact]
    public void What_cannot_be_recorded_is_refused_with_its_cause()
    {
        using var rig = new LoggerRig(At("lab"));
        Refused("starts with a letter", () => rig.Logger.Add("page", "a,b", "uart", "one"));
        rig.Logger.Add("page", "left", "movesense", "Movesense 1");
        rig.Play([new(0, 10, "left", new byte[20])]);
        Assert.Contains("packets of 20 bytes", (string)rig.Logger.Json()["sensors"]![0]!["problem"]!);
        Refused("Movesense 1 has sent no samples", () => rig.Logger.StartRecording("ann", []));

        rig.Play(Movesense("left", 2, 1), recordFromS: 1);
        Refused("Stop it first", () => rig.Logger.Add("page", "right", "movesense", "two"));
        Refused("Stop it first", () => rig.Logger.Remove("left"));
        Assert.Equal(["gone"], rig.Logger.Receive(new("page", 3000, 3000, rig.Numbered([new(0, 3000, "gone", [1])]))));
        Refused("Another page", () =>
        {
            rig.Logger.Receive(new("page", 3000, 3000, []));
            rig.Logger.Receive(new("other", 1, 1, []));
        });
        Tool.Run("monitor", "--from", "bluetooth:fast").Failed(2, "not a rate");

        static void Refused(string words, Action action) =>
            Assert.Contains(words, Assert.Throws<InputException>(action).Message);
    }

    // A sawtooth of one unit a second, so that a difference in value is one in time.
    private static double Signal(double timeS) => Math.Abs((timeS % 2) - 1);

    private static double LargestLagMs(Recording recording, string first, string second)
    {
        float[] Column(string name) => recording.Column(Array.IndexOf(recording.Channels, name))[..^30];

        // Less one count of the accelerometer, which is lost in rounding.
        return 1000
            * (
                Column(first).Zip(Column(second), (one, other) => Math.Abs((double)one - other)).Aggregate(Math.Max)
                - (1.0 / 256)
            );
    }

    // The radio delivers 5 to 50 ms late, and one packet in fifty 200 ms late, with those behind it.
    private IEnumerable<PageEvent> Delayed(string place, IEnumerable<(double TimeS, byte[] Packet)> packets)
    {
        double arrivalS = 0;
        foreach (var (timeS, packet) in packets)
        {
            arrivalS = Math.Max(arrivalS, timeS + (_random.Chance(0.02) ? 0.2 : _random.Between(0.005, 0.05)));
            yield return new PageEvent(0, 1000 * arrivalS, place, packet);
        }
    }

    private IEnumerable<PageEvent> Movesense(string place, double seconds, double pace, double startS = 900)
    {
        double sampleS = SimulatedMovesense.PacketS / 8 / pace;
        var firsts = Enumerable.Range(0, (int)(seconds / sampleS / 8)).Select(packet => 8 * packet * sampleS);
        return Delayed(place, firsts.Select(Packet));

        (double, byte[]) Packet(double timeS) =>
            (
                timeS + (7 * sampleS),
                SimulatedMovesense.Packet(Math.Max(0, startS + (pace * timeS)), at => Signal(timeS + (at * sampleS)))
            );
    }

    private IEnumerable<PageEvent> Lines(
        string place,
        double seconds,
        double rateHz,
        string? header,
        Func<double, string> line
    )
    {
        var lines = Enumerable
            .Range(0, (int)(seconds * rateHz))
            .Select(row => (TimeS: row / rateHz, Text: line(row / rateHz)));
        var all = header is null ? lines : lines.Prepend((TimeS: 0, Text: header));
        return Delayed(place, all.Select(one => (one.TimeS, Encoding.ASCII.GetBytes($"{one.Text}\n"))))
            .SelectMany(whole => whole.Packet!.Chunk(20).Select(part => whole with { Packet = part }));
    }
}
