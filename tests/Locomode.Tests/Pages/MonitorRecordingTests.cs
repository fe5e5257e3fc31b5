using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Pages;

/// <summary>Recording with a phone in one hand.</summary>
public class MonitorRecordingTests : MonitorPageTest
{
    [Fact]
    public async Task No_button_moves_whatever_the_cards_and_messages_say()
    {
        string[] files = new CallFiles(Folder).Fill(["{controller.model}", "{walk.csv}"]);
        string[] rows = File.ReadAllLines(files[1]);
        await Open(files[0], "--from", "-", "--record", At("lab"), "--listen", "0");
        await Send(rows[..3]);
        await Phone.Locator(".decision").WaitForAsync();
        await Phone.EvaluateAsync(
            """
            () => {
              window.layouts = new Set();
              const places = () => [...document.querySelectorAll("#who button, #labels button, #undo, .decision")]
                .map((one) => one.getBoundingClientRect())
                .map((box) => [box.x, box.y + scrollY, box.width, box.height]);
              new MutationObserver(() => layouts.add(JSON.stringify(places())))
                .observe(document.body, { subtree: true, childList: true, attributes: true });
            }
            """
        );

        await Phone.GetByLabel("Person", new() { Exact = true }).FillAsync("../ann");
        await Button("Start recording").ClickAsync();
        await Shows("A person's name is");
        await Start("Ann");
        await Send(rows[3..1500]);
        await Shows("Stop (14 s)");
        await Tap("level");
        await Shows("no usable sample");
        await Stop();
        await Phone.Context.SetOfflineAsync(true);
        await Shows("cannot be reached");

        Assert.Single(await Phone.EvaluateAsync<string[]>("[...layouts]"));
        Assert.True(await Phone.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.InRange((await Phone.Locator(".decision b").BoundingBoxAsync())!.Y, 0, 700);
    }

    [Fact]
    public async Task A_double_tap_counts_once()
    {
        await OpenRecorder();
        await Phone.GetByLabel("Person", new() { Exact = true }).FillAsync("Ann");

        // The second tap comes the moment that the button has changed, which is the worst.
        await Phone.EvaluateAsync(
            """
            () => {
              const button = document.getElementById("record");
              let before = button.className;
              new MutationObserver(() => {
                if (before !== button.className) button.click();
                before = button.className;
              }).observe(button, { attributes: true });
            }
            """
        );
        await Button("Start recording").DblClickAsync();
        await Shows("Recording Ann");
        await SendRows(101);
        await Phone.GetByText("Stop (1 s)").DblClickAsync();
        await Phone.Locator("#record:enabled", new() { HasTextString = "Start" }).WaitForAsync();

        Assert.Equal(101, Read(Assert.Single(Trials)).Rows);
        Assert.StartsWith("Saved Ann/", await Phone.InnerTextAsync("#message"));
    }

    [Fact]
    public async Task Undo_gives_the_rows_their_label_back_and_takes_a_typo_away()
    {
        await OpenRecorder();
        await Button("level").ClickAsync();
        await Shows("The next will start as level");
        Assert.Equal(0, await Phone.Locator("[aria-pressed=true]").CountAsync());
        await Start("Ann");
        await SendRows(101);
        await Shows("Stop (1 s)");
        await Tap("sit");
        await SendRows(100);
        await Shows("Stop (2 s)");
        await Phone.GetByLabel("Another label").FillAsync("stiar, up");
        await Button("Use it").ClickAsync();
        await Lit("stiar, up");
        await SendRows(100);
        await Shows("Stop (3 s)");

        await Button("Undo tap").DblClickAsync();
        await Lit("sit");
        Assert.Equal(0, await Button("stiar, up").CountAsync());
        await Button("Undo tap").ClickAsync();
        await Lit("level");
        await Tap("stand");
        await SendRows(100);
        await Shows("Stop (4 s)");
        await Stop();

        Assert.Equal(
            [("level", 301), ("stand", 100)],
            Read(Trials[0]).Episodes().Select(one => (one.Label!, one.Rows))
        );
    }

    [Fact]
    public async Task A_trial_is_listed_and_is_discarded_and_put_back_with_its_files()
    {
        string[] rows = ["time,x,label", "0,1,sit", "12,2,sit"];
        Write("lab/Bob/20260101-090000.csv", rows);
        Write("lab/Bob/20260101-090000.notes.yaml", "gender: m");
        Write("lab/Bob/20260101-090000_labels.csv", "time,label\n0,stand");
        string other = Write("lab/Bob/20260101-090000-2.csv", rows[..2]);
        string[] before = Directory.GetFiles(At("lab/Bob"));
        await OpenRecorder();
        var trial = Phone.Locator(".trial", new() { HasTextString = "2026-01-01 09:00:00, 12 s" });

        await trial.GetByText("Discard").DblClickAsync();
        await Shows("Discarded Bob/20260101-090000.csv");
        Assert.Equal([other], Directory.GetFiles(At("lab/Bob")));
        Assert.Equal(other, Read(At("lab")).Name);

        await trial.GetByText("Put back").ClickAsync();
        await Shows("Put back Bob/");
        Assert.Equal(before.Order(), Directory.GetFiles(At("lab/Bob")).Order());

        string status = "async (trial) => (await fetch(`discard?trial=${trial}`, { method: 'POST' })).status";
        Assert.Equal(400, await Phone.EvaluateAsync<int>(status, "../lab/Bob/20260101-090000.csv"));
    }

    [Fact]
    public async Task A_trial_goes_on_to_be_corrected_in_the_label_page()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        await Open("--from", "-", "--record", At("lab"), "--listen", "127.0.0.2:0");
        await Send("time,x,y");
        await SendRows(5);
        await Phone.Locator(".channel").First.WaitForAsync();
        await Start("Zoë B");
        await Tap("sit");
        await SendRows(301);
        await Shows("Stop (3 s)");
        await Stop();

        var editor = await Phone.RunAndWaitForPopupAsync(() => Phone.GetByText("Correct").ClickAsync());
        await editor.Locator("#spans div", new() { HasText = "sit" }).WaitForAsync();
        await editor.Keyboard.PressAsync("r");
        await editor.Locator("#new-name").FillAsync("stand");
        await editor.RunAndWaitForResponseAsync(() => editor.Locator("#new-name").PressAsync("Enter"), "**/change?*");

        Assert.Equal(["stand"], Read(At("lab")).Labels.Distinct());
        await Button("Discard").ClickAsync();
        await Shows("Discarded Zoë B/");
        Assert.Equal(2, Directory.GetFiles(At("lab/.discarded/Zoë B")).Length);
    }

    [Fact]
    public async Task Details_go_with_the_person_they_were_typed_for_however_the_name_is_spelt()
    {
        await OpenRecorder();
        await Phone.GetByText("Details of the person").ClickAsync();
        (string Name, string Height, string Gender)[] people =
        [
            ("Anna", "171", "f"),
            ("Bob", "188", ""),
            ("anna ", "", ""),
        ];
        foreach (var (name, height, gender) in people)
        {
            await Phone.GetByLabel("Height").FillAsync(height);
            await (gender == "" ? Task.CompletedTask : Phone.GetByLabel("Gender").FillAsync(gender));
            await Start(name);
            await SendRows(101);
            await Shows("Stop (1 s)");
            await Stop();
        }

        Assert.Equal(
            [
                "Anna: height_cm: \"171\"\ngender: \"f\"\n",
                "Anna: height_cm: \"171\"\ngender: \"f\"\n",
                "Bob: height_cm: \"188\"\n",
            ],
            Trials.Select(path =>
                $"{Directory.GetParent(path)!.Name}: {File.ReadAllText(Path.ChangeExtension(path, "notes.yaml"))}"
            )
        );
    }
}
