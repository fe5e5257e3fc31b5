using System.Diagnostics;
using System.Text;
using Locomode.Data.DataSets;
using Locomode.Tests.Live;
using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

public class BluetoothPageTests : Scratch
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private EmulatedRadio _radio = null!;
    private IPage _phone = null!;
    private int _packets;
    private int _lines;

    [Fact]
    public async Task A_phone_records_two_sensors_through_a_dropped_link_and_a_dropped_network()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        await using var browser = await Browser.Start();
        _radio = await EmulatedRadio.Start(browser);
        await _radio.Wear("Movesense 1", EmulatedRadio.Movesense);
        await _radio.Wear("Board", EmulatedRadio.Uart);
        await _radio.Wear("Watch", new("0000180d-0000-1000-8000-00805f9b34fb", "00002a37-0000-1000-8000-00805f9b34fb"));
        using var monitor = Running.Tool(
            "monitor",
            "--from",
            "bluetooth",
            "--record",
            At("lab"),
            "--listen",
            "127.0.0.2:0"
        );
        string address = (await monitor.Until("Open "))[^1][5..];
        Assert.StartsWith("https://127.0.0.2:", address);
        _phone = await browser.Open(address, width: 390);

        await Add("wrist", "Watch");
        await _phone.GetByText("Watch was not added: it has neither").WaitForAsync();
        await Add("left ankle", "Movesense 1");
        await _phone.GetByText("left_ankle (Movesense 1): waiting").WaitForAsync();
        await Add("knee", "Board");
        await _radio.Notify(_phone, "Board", "time_ms,angle\r\n"u8.ToArray());
        await WalkUntil("knee (Board): streaming");
        await WalkUntil("left_ankle (Movesense 1): streaming");

        await _phone.GetByLabel("Person", new() { Exact = true }).FillAsync("Ann");
        await _phone.GetByText("Details of the person").ClickAsync();
        await _phone.GetByLabel("Height").FillAsync("171");
        await _phone.GetByLabel("Notes").FillAsync("socket \"B\"");
        await Tap("Start recording");
        await WalkUntil("Recording Ann.");
        await Tap("level");
        await Walk(1.5);
        Assert.True(await _phone.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        _radio.InRange = false;
        await _radio.Drop(_phone, "Board");
        await _phone.Locator(".sensor.bad", new() { HasTextString = "knee (Board): dropped" }).WaitForAsync();
        await Walk(0.5, withBoard: false);
        _radio.InRange = true;
        await WalkUntil("knee (Board): streaming");
        Assert.Empty(browser.Problems);

        // With no network, the samples and the tap wait on the page.
        await _phone.Context.SetOfflineAsync(true);
        await WalkUntil("Keep this page open");
        await Tap("stair_up");
        await Walk(1.5);
        await _phone.Context.SetOfflineAsync(false);
        await WalkUntil("knee (Board): streaming");
        await _phone.Locator("[aria-pressed=true]", new() { HasTextString = "stair_up" }).WaitForAsync();

        // The page dies, and a new one finds the sensors dropped, the recording running, and takes a sensor back.
        await _phone.CloseAsync();
        await using var second = await Browser.Start();
        _radio = await EmulatedRadio.Start(second);
        await _radio.Wear("Board", EmulatedRadio.Uart);
        _phone = await second.Open(address, width: 390);
        await _phone.GetByText("knee (Board): dropped").WaitForAsync();
        await _radio.Choose(_phone, "Connect", "Board");
        await WalkUntil("knee (Board): streaming", withMovesense: false);
        await _phone.GetByText("Stop (").ClickAsync();
        await _phone.GetByText("Saved Ann/").WaitForAsync();
        await _phone.CloseAsync();
        monitor.Stop();

        var recording = Assert.Single(DataSet.Load([At("lab")], new(), _ => { }));
        Assert.Equal(["knee_angle", "left_ankle_accel_x"], recording.Channels[..2]);
        Assert.Equal(["level", "stair_up"], recording.Labels.OfType<string>().Distinct());
        Assert.InRange(recording.Labels.Count(label => label == "stair_up"), 100, 100_000);
        Assert.Contains(Enumerable.Range(0, recording.Rows), row => recording.Sample(row) is [float.NaN, > 0, ..]);
        Assert.Equal(
            [
                "height_cm: \"171\"",
                "notes: \"socket \\\"B\\\"\"",
                "sensor_knee: \"Board\"",
                "sensor_left_ankle: \"Movesense 1\"",
            ],
            File.ReadAllLines(Assert.Single(Directory.GetFiles(At("lab/Ann"), "*.notes.yaml")))
        );
        Tool.Run("train", At("lab"), "--out", At("ann.model"), "--method", "lda", "--set", "watch=false").Succeeded();
    }

    [Fact]
    public async Task A_micro_bit_and_a_stock_movesense_stream_and_a_board_that_cannot_is_told_why()
    {
        await using var browser = await Browser.Start();
        _radio = await EmulatedRadio.Start(browser);
        await _radio.Wear("Board", EmulatedRadio.MicroBit);
        await _radio.Wear("Movesense 1", EmulatedRadio.StockMovesense);
        await _radio.Wear("Mute", EmulatedRadio.Uart with { Sending = "write" });
        using var monitor = Running.Tool("monitor", "--from", "bluetooth", "--listen", "0");
        _phone = await browser.Open((await monitor.Until("Open "))[^1][5..], width: 390);

        await Add("wrist", "Mute");
        await _phone.GetByText("Mute was not added: none of its characteristics notifies").WaitForAsync();
        await Add("knee", "Board");
        await WalkUntil("no header has come", withMovesense: false);
        await _radio.Notify(_phone, "Board", "time_ms,angle\r\n"u8.ToArray());
        await Walk(0.3, withMovesense: false);
        await _phone.Locator(".channel", new() { HasTextString = "knee_angle" }).WaitForAsync();

        byte[] subscribe = [1, 1, .. "/Meas/IMU9/104"u8];
        await Add("chest", "Movesense 1");
        Assert.Equal(subscribe, await _radio.Writes.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience));
        foreach (byte[] part in SimulatedMovesense.Notifications(5, 8, (_, _) => 1))
        {
            await _radio.Notify(_phone, "Movesense 1", part);
        }

        await _phone.Locator(".channel", new() { HasTextString = "chest_magn_z" }).WaitForAsync();

        // The firmware ends a subscription with its link.
        await _radio.Drop(_phone, "Movesense 1");
        Assert.Equal(subscribe, await _radio.Writes.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience));
        Assert.Empty(browser.Problems);
    }

    private static double Signal(double timeS) => Math.Sin(6 * timeS);

    private async Task Add(string place, string name)
    {
        await _phone.GetByLabel("Place").FillAsync(place);
        await _radio.Choose(_phone, "Add a sensor", name);
    }

    private Task Tap(string name) =>
        _phone.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    private async Task WalkUntil(string words, bool withMovesense = true)
    {
        var waited = Stopwatch.StartNew();
        do
        {
            await Walk(0.1, withMovesense: withMovesense);
            string shown = await _phone.InnerTextAsync("body");
            Assert.True(waited.Elapsed < Tool.Patience, $"The page never said '{words}': {shown}");
        } while (!await _phone.GetByText(words).IsVisibleAsync());
    }

    // Sends what the sensors have measured by now. As a real one does, each loses what it could not send for long.
    private async Task Walk(double seconds, bool withBoard = true, bool withMovesense = true)
    {
        double endS = _clock.Elapsed.TotalSeconds + seconds;
        while (_clock.Elapsed.TotalSeconds is var nowS && nowS < endS)
        {
            _packets = Math.Max(_packets, (int)((nowS - 0.4) / SimulatedMovesense.PacketS));
            for (; withMovesense && (_packets + 1) * SimulatedMovesense.PacketS < nowS; _packets++)
            {
                double startS = _packets * SimulatedMovesense.PacketS;
                await _radio.Notify(
                    _phone,
                    "Movesense 1",
                    SimulatedMovesense.Packet(500 + startS, at => Signal(startS + (at / 104.0)))
                );
            }

            var text = new StringBuilder();
            for (_lines = Math.Max(_lines, (int)((nowS - 0.4) * 50)); _lines < nowS * 50; _lines++)
            {
                text.Append(FormattableString.Invariant($"{20 * _lines},{Signal(_lines / 50.0):F3}\r\n"));
            }

            foreach (byte[] packet in Encoding.ASCII.GetBytes(text.ToString()).Chunk(100).Where(_ => withBoard))
            {
                await _radio.Notify(_phone, "Board", packet);
            }

            await Task.Delay(20);
        }
    }
}
