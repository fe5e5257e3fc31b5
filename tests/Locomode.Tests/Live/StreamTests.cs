using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Locomode.Live.Sources;

namespace Locomode.Tests.Live;

public class StreamTests : Scratch
{
    // So long that a busy test machine never makes a silence of its own.
    private const string Patient = "600000";

    private static readonly string[] Rows =
    [
        .. Lab.Lines(Lab.Unseen.Modes.Slice(0, 200)).Select(row => row[..row.LastIndexOf(',')]),
    ];

    private string ModelPath => field ??= Save(Lab.Modes, "mode.model");

    private string[] Expected => Tool.Run("predict", ModelPath, Write("walk.csv", Rows)).Lines;

    [Fact]
    public void Lines_may_lack_a_header_or_a_time()
    {
        string[] untimed = [.. Rows.Select(row => row[(row.IndexOf(',') + 1)..])];
        Assert.Equal(Expected, Feed(Rows[1..]).Lines);
        Assert.Equal(Expected, Feed(untimed, "--rate", "100").Lines);
        Assert.Equal(Expected, Feed(untimed[1..].Select(row => row.Replace(',', '\t')), "--rate", "100").Lines);
        Feed(untimed[1..]).Failed(1, "--rate");
    }

    [Fact]
    public void A_torn_start_boot_messages_and_torn_lines_are_counted_and_survived()
    {
        string[] noisy =
        [
            ".28,0.00",
            "rst:0x1 (POWERON_RESET),boot:0x13",
            .. Rows[1..50],
            "IMU ready",
            Rows[50][..20],
            .. Rows[50..],
        ];
        var outcome = Feed(noisy);
        Assert.Equal(Expected, outcome.Lines);
        Assert.Contains("2 lines from line 52 on: torn", outcome.Error);
    }

    [Fact]
    public void Error_cells_are_bridged_and_then_faults()
    {
        var outcome = Feed(
            Rows.Select((row, index) => index is 60 or (> 100 and < 120) ? $"{row[..row.LastIndexOf(',')]},ERROR" : row)
        );
        Assert.Equal(
            (Rows.Length, "ok", "fault"),
            (outcome.Lines.Length, outcome.Lines[60].Split(',')[3], outcome.Lines[115].Split(',')[3])
        );
        Assert.Contains("20 lines from line 61 on: values are missing", outcome.Error);
    }

    [Fact]
    public void Several_models_with_their_own_channels_share_one_stream()
    {
        var few = Lab.Train([.. Lab.Recordings(true).Select(one => one.WithChannels(["load", "knee_angle"]))], "lda");
        string phase = Save(few, "phase.model");
        string[] both = Tool.Feed(string.Join('\n', Rows), "stream", phase, ModelPath).Lines;
        string[] phases = Tool.Run("predict", phase, Write("walk.csv", Rows)).Lines;
        Assert.Equal(
            "time,phase_label,phase_confidence,phase_status,phase_cycle,mode_label,mode_confidence,mode_status",
            both[0]
        );
        Assert.Equal(
            phases.Zip(Expected, (first, second) => first + second[second.IndexOf(',')..]).Skip(1),
            both.Skip(1)
        );
        var json = JsonNode.Parse(
            Tool.Feed(string.Join('\n', Rows), "stream", phase, ModelPath, "--to", "jsonl").Lines[^1]
        )!;
        Assert.Equal(("sit", 1.99), ((string?)json["mode"]!["label"], (double)json["time"]!));
    }

    [Fact]
    public async Task Udp_comes_in_on_loopback_and_goes_out_as_json_with_numbers()
    {
        using var plotter = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var stream = Running.Tool(
            "stream",
            ModelPath,
            "--from",
            "udp:0",
            "--to",
            $"udp:{plotter.Client.LocalEndPoint}",
            "--timeout",
            Patient
        );
        var address = await stream.Listening();
        Assert.Equal(IPAddress.Loopback, address.Address);
        await plotter.SendAsync(Encoding.UTF8.GetBytes(Rows[0]), address);
        foreach (var (row, expected) in Rows.Zip(Expected).Skip(1))
        {
            await plotter.SendAsync(Encoding.UTF8.GetBytes(row), address);
            var json = JsonNode.Parse((await plotter.ReceiveAsync().WaitAsync(Tool.Patience)).Buffer)!;
            Assert.Equal(expected.Split(',')[1], Lab.Modes.Labels[(int)json["label_index"]!]);
        }

        stream.Stop();
    }

    [Fact]
    public async Task Tcp_survives_a_line_split_over_reads_and_a_dropped_connection()
    {
        using var board = new TcpListener(IPAddress.Loopback, 0);
        board.Start();
        using var stream = Running.Tool(
            "stream",
            ModelPath,
            "--from",
            $"tcp:{board.LocalEndpoint}",
            "--timeout",
            Patient
        );
        using (var first = await board.AcceptSocketAsync().WaitAsync(Tool.Patience))
        {
            first.Send(Encoding.UTF8.GetBytes($"{Rows[0]}\n{Rows[1]}\n{Rows[2][..15]}"));
            Assert.Equal(Expected[..2], await stream.Until("0,"));
            first.Send(Encoding.UTF8.GetBytes($"{Rows[2][15..]}\n{Rows[3][..30]}"));
            Assert.Equal([Expected[2]], await stream.Until("0.01,"));
        }

        using var second = await board.AcceptSocketAsync().WaitAsync(Tool.Patience);
        second.Send(Encoding.UTF8.GetBytes($"{Rows[0]}\n{Rows[3]}\n"));
        Assert.Equal([Expected[3]], await stream.Until("0.02,"));
        Assert.Contains("torn", stream.Stop().Error);
    }

    [Fact]
    public async Task When_samples_stop_faults_go_out_with_the_label_held()
    {
        using var stream = Running.Tool("stream", ModelPath, "--from", "tcp-listen:0");
        using var board = new TcpClient();
        await board.ConnectAsync(await stream.Listening());
        board.Client.Send(Encoding.UTF8.GetBytes(string.Concat(Rows[..101].Select(row => $"{row}\n"))));
        await stream.Until("0.99,");
        Assert.EndsWith(",sit,0.0000,fault", await stream.Process.StandardOutput.NextLine());
        Assert.EndsWith(",sit,0.0000,fault", await stream.Process.StandardOutput.NextLine());
        board.Client.Send(Encoding.UTF8.GetBytes($"{Rows[101]}\n"));
        Assert.EndsWith(",ok", (await stream.Until("1,"))[^1]);
    }

    [Fact]
    public async Task A_serial_port_that_is_unplugged_is_opened_again()
    {
        string socat = Needs.Program("socat");
        string port = Path.Combine(Path.GetTempPath(), $"locomode-{Guid.NewGuid():N}");
        using var stream = Running.Tool("stream", ModelPath, "--from", $"serial:{port}:115200", "--timeout", Patient);
        await stream.Says("waiting for");
        foreach (int first in new[] { 1, 11 })
        {
            using var board = new Running(Tool.StartProgram(socat, "STDIN", $"PTY,link={port},rawer"));
            await stream.Says("reading");
            await board.Process.StandardInput.WriteAsync(
                string.Concat(Rows[first..(first + 10)].Prepend(Rows[0]).Select(row => $"{row}\r\n"))
            );
            Assert.Equal(Expected[first + 9], (await stream.Until($"{Rows[first + 9].Split(',')[0]},"))[^1]);
            board.Process.Interrupt();
            await stream.Says("waiting for");
        }
    }

    [Fact]
    public void The_tail_of_a_line_that_a_port_comes_back_in_is_no_sample()
    {
        var connections = new Queue<string>(["x\n12.5\n13", ".75\r\n14.5\n"]);
        using var port = new ReopeningStream(
            "port",
            () => new MemoryStream(Encoding.ASCII.GetBytes(connections.Dequeue())),
            _ => { },
            CancellationToken.None
        )
        {
            OpensMidLine = true,
        };
        using var lines = new StreamReader(port);

        Assert.Equal(["x", "12.5", "13?", "", "14.5"], Enumerable.Range(0, 5).Select(_ => lines.ReadLine()));
    }

    [Fact]
    public void A_file_is_replayed_no_faster_than_its_own_pace()
    {
        string file = Write("short.csv", Rows[..52]);
        var watch = System.Diagnostics.Stopwatch.StartNew();
        var outcome = Tool.Run("stream", ModelPath, "--from", file, "--timeout", Patient);
        Assert.True(watch.Elapsed.TotalSeconds > 0.49);
        Assert.Equal(Expected[51], outcome.Lines[^1]);
    }

    [Fact]
    public async Task A_slow_reader_gets_the_newest_decisions_and_no_backlog()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux tells how full a pipe is");
        using var stream = Running.Tool("stream", ModelPath, "--from", "-", "--timeout", Patient);
        string[] rows = Lab.Lines(Lab.Unseen.Modes.Slice(0, 1501));
        await stream.Process.StandardInput.WriteLineAsync(string.Join('\n', rows[..2]));
        await stream.Until("0,");
        foreach (string[] some in rows[2..].Chunk(10))
        {
            await stream.Process.StandardInput.WriteLineAsync(string.Join('\n', some));
            await Task.Delay(10);
        }

        Assert.InRange((await stream.Until("15,")).Count, 1, 750);
        Assert.Contains("were dropped", stream.Stop().Error);
    }

    [Fact]
    public async Task The_stream_ends_when_no_one_is_listening()
    {
        using var stream = Running.Tool("stream", ModelPath);
        stream.Process.StandardOutput.Close();
        await stream.Process.StandardInput.WriteLineAsync(string.Join('\n', Rows[..5]));
        await stream.Process.WaitForExitAsync().WaitAsync(Tool.Patience);
        Assert.Equal(0, stream.Process.ExitCode);
    }

    [Theory]
    [InlineData("--from", "zigbee:1")]
    [InlineData("--from", "udp:99999")]
    [InlineData("--to", "printer")]
    public void An_unknown_source_or_sink_is_a_wrong_call(string flag, string value) =>
        Tool.Run("stream", ModelPath, flag, value).Failed(2, value.Split(':')[^1]);

    private Outcome Feed(IEnumerable<string> lines, params string[] flags) =>
        Tool.Feed(string.Concat(lines.Select(line => $"{line}\n")), ["stream", ModelPath, .. flags]);
}
