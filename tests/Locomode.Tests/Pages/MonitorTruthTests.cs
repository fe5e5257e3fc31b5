using System.Text;

namespace Locomode.Tests.Pages;

/// <summary>What the page says of a recording is what is on the disk.</summary>
public class MonitorTruthTests : MonitorPageTest
{
    [Fact]
    public async Task Saved_is_said_only_of_rows_that_are_there()
    {
        await OpenRecorder();
        await Start("Ann");
        await Stop();
        await Shows("Nothing was saved");
        Assert.Empty(Directory.GetFileSystemEntries(At("lab")));

        await Start("Ann");
        await SendRows(101);
        await Shows("Stop (1 s)");
        Directory.Delete(At("lab"), recursive: true);
        await Shows("has been written again");
        await SendRows(100);
        await Shows("Stop (2 s)");
        await Stop();
        await Shows("Saved Ann/");
        Assert.Equal(201, Read(Assert.Single(Trials)).Rows);

        Directory.Delete(At("lab/Ann"), recursive: true);
        await Shows(".csv has been moved or deleted");
    }

    [Fact]
    public async Task Times_go_on_through_a_reboot_and_the_end_of_the_source_is_no_failure()
    {
        await OpenRecorder();
        await Start("Ann");
        await SendRows(101);
        await Send("0.01,1.5,1.5");
        await SendRows(100);
        await Shows("Stop (2 s)");
        await Send(Enumerable.Range(0, 100).Select(row => $"{row}e-2,1.5,{row % 3}.5"));
        await Shows("clock began again at 2 s");

        Monitor.Process.Finish().Succeeded();

        await Shows("The source has come to its end");
        await Shows("Saved Ann/");
        await Phone.WaitForRequestAsync("**/state?*");
        await Phone.WaitForRequestAsync("**/state?*");
        Assert.DoesNotContain("reached", await Phone.InnerTextAsync("header"));
        double[] timesS = Read(Trials[0]).TimesS;
        Assert.Equal((302, 0, 2), (timesS.Length, timesS.Min(), timesS[201]));
        Assert.Equal(0.99, timesS[^1] - timesS[202], 4);
        Assert.True(timesS[202] > 2);
    }

    [Fact]
    public async Task After_a_restart_no_tap_lights_up_until_a_recording_runs()
    {
        await OpenRecorder();
        await Start("Ann");
        await Tap("level");
        await SendRows(201);
        await Shows("Stop (2 s)");

        await Serve("--from", "-", "--record", At("lab"), "--listen", $"{Address.Port}");

        await Shows("restarted, which ended Ann's recording after 2 s");
        Assert.True(await Button("sit").IsDisabledAsync());
        Assert.Equal(0, await Phone.Locator("[aria-pressed=true]").CountAsync());
        await Send("time,x,y");
        await SendRows(5);
        await Phone.Locator(".channel").First.WaitForAsync();
        await Start("Ann");
        await Tap("sit");
        Assert.DoesNotContain("restarted", await Phone.InnerTextAsync("header"));
    }

    [Fact]
    public async Task Samples_and_taps_held_for_bluetooth_reach_a_file_of_the_restarted_monitor()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        await Open("--from", "bluetooth", "--record", At("lab"), "--listen", "127.0.0.2:0");
        string firstScreen = await Phone.InnerTextAsync("#help:visible");
        Assert.All(["Add a sensor", "Chrome", "Safari", "left_ankle_accel_x"], word =>
            Assert.Contains(word, firstScreen)
        );
        Assert.InRange((await Button("Add a sensor").BoundingBoxAsync())!.Y, 0, 740);
        var radio = await EmulatedRadio.Start(Browser);
        await radio.Wear("Board", EmulatedRadio.Uart);
        await Phone.GetByLabel("Place").FillAsync("knee");
        await radio.Choose(Phone, "Add a sensor", "Board");
        await radio.Notify(Phone, "Board", "time_ms,angle,stage\n"u8.ToArray());
        var clock = System.Diagnostics.Stopwatch.StartNew();
        await Walk(stage: 1);
        await Start("Ann");
        await Button("level").ClickAsync();
        await Walk(stage: 1);
        await Lit("level");

        Kill();
        await Shows("Keep this page open");
        await Walk(stage: 2);
        await Button("sit").ClickAsync();
        await Walk(stage: 3);
        await Button("Undo tap").ClickAsync();
        await Button("stand").ClickAsync();
        await Walk(stage: 4);
        await Serve("--from", "bluetooth", "--record", At("lab"), "--listen", $"127.0.0.2:{Address.Port}");
        await Phone.EvaluateAsync("(address) => { open(address); }", Address.AbsoluteUri);
        await Shows("recording goes on in a new file");
        await Lit("stand");
        await Stop();

        var held = Read(Trials.MaxBy(File.GetLastWriteTimeUtc)!);
        string?[] LabelsOf(int stage) => [.. held.Labels.Where((_, row) => held.Sample(row)[1] == stage)];
        Assert.Equal(["knee_angle", "knee_stage"], held.Channels);
        Assert.Equal(["level", "level", "stand"], new[] { 2, 3, 4 }.Select(stage => LabelsOf(stage).LastOrDefault()));

        // Each packet has the rows, at 50 Hz, since the one before.
        async Task Walk(int stage)
        {
            int next = (int)clock.ElapsedMilliseconds / 20;
            for (int packet = 0; packet < 8; packet++)
            {
                await Task.Delay(40);
                int end = (int)clock.ElapsedMilliseconds / 20;
                var rows = Enumerable
                    .Range(next, end - next)
                    .TakeLast(20)
                    .Select(row => $"{20 * row},{row % 9},{stage}\n");
                await radio.Notify(Phone, "Board", Encoding.ASCII.GetBytes(string.Concat(rows)));
                next = end;
            }
        }
    }
}
