using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Pages;

/// <summary>What the page says of the samples and decisions.</summary>
public class MonitorCardTests : MonitorPageTest
{
    private const string Colour = "(one) => one.style.borderColor";

    private int _row;

    [Fact]
    public async Task A_new_fault_is_not_blamed_on_a_sensor_that_has_been_mended()
    {
        var walk = Lab.Unseen.Modes;
        await Open(Save(Lab.WatchedModes), "--from", "-", "--listen", "0");
        await Send(Lab.Lines(walk)[0]);

        await PlayUntil(walk.Times(1000, "thigh_gyro_y"), "out of range: .*thigh");
        await Play(walk, 400);
        await PlayUntil(walk.Times(1000, "knee_angle"), "'knee_angle' far out of range");
        Assert.DoesNotContain("thigh", await Phone.InnerTextAsync(".decision"));

        // This time there is no sound moment between the two.
        await PlayUntil(walk.Times(1000, "knee_angle"), "out of range: .*knee");
        await PlayUntil(walk.Times(1000, "shank_gyro_y"), "'shank_gyro_y' far out of range");
        Assert.DoesNotContain("knee", await Phone.InnerTextAsync(".decision"));
    }

    [Fact]
    public async Task On_nonsense_the_card_keeps_one_state_and_claims_no_confidence()
    {
        var random = new SeededRandom(1);
        var nonsense = Lab.Unseen.Modes.Changed(
            (row, _, value) => row % 130 == 0 ? 1e9f : value * (float)random.Between(-1, 1)
        );
        await Open(Save(Lab.WatchedModes), "--from", "-", "--listen", "0");
        await Send(Lab.Lines(nonsense)[0]);
        await PlayUntil(nonsense, "fault:");
        await Phone.EvaluateAsync(
            """
            () => {
              window.cards = new Set();
              const box = document.getElementById("decisions");
              new MutationObserver(() => cards.add(box.textContent.match(/ok:|warmup:|unsure:|fault:|confident/g)?.join()))
                .observe(box, { childList: true });
            }
            """
        );

        for (int burst = 0; burst < 30; burst++)
        {
            await Play(nonsense, 17);
            await Task.Delay(30);
        }

        Assert.Equal(["fault:"], await Phone.EvaluateAsync<string[]>("[...cards].filter(Boolean)"));

        // A pause of this machine would hide a real warm-up behind its fault, so the card is given one directly.
        var ensemble = new Ensemble([("test.model", Lab.Modes)], _ => { });
        var view = new LiveView(ensemble);
        view.See(0, [], ensemble.Step(0, Lab.Unseen.Modes.Sample(0)));
        string warming = await Phone.EvaluateAsync<string>(
            "(json) => card(JSON.parse(json), true).querySelector('.verdict').textContent",
            view.Json([], 0)["decisions"]![0]!.ToJsonString()
        );
        Assert.Equal("warmup: too little has been seen yet", warming);
    }

    [Fact]
    public async Task A_dead_channel_and_unreadable_lines_are_named_at_the_top_and_old_errors_go()
    {
        await OpenRecorder();
        int row = 5;
        await Until("Live, but y is flat", () => Send(Enumerable.Range(0, 50).Select(_ => $"{++row}e-2,{row % 7},0")));
        await Until("cannot be read as samples: 'I2C error'", () => Send("I2C error"));
        await Until("Live: the last", () => Send($"{++row}e-2,{row % 7},{row % 3}"));
        await Shows("No samples are arriving");

        await Phone.Clock.InstallAsync();
        await Phone.GetByLabel("Another label").FillAsync(new string('x', 70));
        await Button("Use it").ClickAsync();
        await Shows("A label is one line");
        await Phone.Clock.FastForwardAsync(3_600_000);
        await Shows("Not recording");
    }

    [Fact]
    public async Task The_cycle_has_a_name_and_a_number_and_a_label_has_one_colour()
    {
        string[] files = new CallFiles(Folder).Fill(["{controller.model}", "{walk.csv}"]);
        await Open(
            files[0],
            "--from",
            "-",
            "--record",
            At("lab"),
            "--buttons",
            "stand,aside,level,sit",
            "--listen",
            "0"
        );
        await Send(File.ReadAllLines(files[1])[..200]);
        await Shows("no usable sample");
        await Phone.GetByLabel("Another label").FillAsync("a turn");
        await Button("Use it").ClickAsync();
        await Button("a turn").WaitForAsync();

        Assert.Matches(@"cycle: \d+% of the stride", await Phone.InnerTextAsync(".decision"));
        string[] buttons = await Phone
            .Locator("#labels button")
            .EvaluateAllAsync<string[]>($"(all) => all.map({Colour})");
        Assert.Equal(6, buttons.Distinct().Count());
        Assert.Equal(
            await Button(await Phone.InnerTextAsync(".decision b")).EvaluateAsync<string>(Colour),
            await Phone.Locator(".decision").EvaluateAsync<string>(Colour)
        );
    }

    [Fact]
    public async Task A_target_is_shown_with_its_band()
    {
        string stored = Path.Combine(Needs.Repository, "tests", "Locomode.Tests", "Stored", "format4");
        await Open(Path.Combine(stored, "combined.model"), "--from", "-", "--listen", "0");
        await Send(File.ReadAllLines(Path.Combine(stored, "simulated.csv")));
        await Phone.Locator(".decision").WaitForAsync();

        string card = await Phone.InnerTextAsync(".decision");

        var figures = Regex.Match(card, @"speed: (\S+) \((\S+) to (\S+)\)").Groups;
        double Figure(int group) => Assert.NotNull(Names.AsNumber(figures[group].Value));
        Assert.InRange(Figure(1), Figure(2), Figure(3));
        Assert.True(Figure(2) < Figure(3));
        Assert.Matches(@"strides a second: [\d.]+\n", card);
    }

    // Round and round the part where the person walks.
    private Task Play(Recording recording, int rows) =>
        Send(
            Enumerable
                .Range(0, rows)
                .Select(_ => ++_row)
                .Select(row =>
                    $"{row}e-2,{string.Join(',', recording.Sample(1000 + (row % 3900)).ToArray().Select(Text))},"
                )
        );

    private static string Text(float value) => value.ToString(System.Globalization.CultureInfo.InvariantCulture);

    private Task PlayUntil(Recording recording, string pattern) => Until(pattern, () => Play(recording, 50));

    private async Task Until(string pattern, Func<Task> send)
    {
        string shown = "";
        for (int round = 0; round < 400 && !Regex.IsMatch(shown, pattern); round++)
        {
            await send();
            await Task.Delay(40);
            shown = await Phone.InnerTextAsync("body");
        }

        Assert.Matches(pattern, shown);
    }
}
