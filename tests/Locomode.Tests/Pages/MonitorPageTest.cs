using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Tests.Live;
using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

/// <summary>A test class with a phone, and a monitor whose samples are sent to it line by line.</summary>
public abstract class MonitorPageTest : Scratch, IAsyncDisposable
{
    private Browser? _browser;
    private Running? _monitor;
    private int _sent;

    protected IPage Phone { get; private set; } = null!;

    private protected Browser Browser => _browser!;

    private protected Running Monitor => _monitor!;

    protected Uri Address { get; private set; } = null!;

    protected string[] Trials => [.. Directory.GetFiles(At("lab"), "*.csv", SearchOption.AllDirectories).Order()];

    public async ValueTask DisposeAsync()
    {
        _monitor?.Dispose();
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task Open(params string[] arguments)
    {
        var serving = Serve(arguments);
        _browser = await Browser.Start();
        await serving;
        Phone = await _browser.Open(Address.AbsoluteUri, width: 390);
    }

    /// <summary>With no model, and the channels x and y.</summary>
    protected async Task OpenRecorder()
    {
        await Open("--from", "-", "--record", At("lab"), "--listen", "0");
        await Send("time,x,y");
        await SendRows(5);
        await Phone.Locator(".channel").First.WaitForAsync();
    }

    /// <summary>Kills any monitor that is running.</summary>
    protected async Task Serve(params string[] arguments)
    {
        Kill();
        _monitor = Running.Tool(["monitor", .. arguments]);
        Address = new Uri((await _monitor.Until("Open "))[^1][5..]);
    }

    protected void Kill()
    {
        _monitor?.Dispose();
        _monitor = null;
    }

    protected Task Send(params IEnumerable<string> lines) =>
        Monitor.Process.StandardInput.WriteLineAsync(string.Join('\n', lines));

    /// <summary>The next rows of x and y, at 100 Hz.</summary>
    protected Task SendRows(int count) =>
        Send(Enumerable.Range(0, count).Select(_ => $"{++_sent}e-2,{_sent % 7}.5,{_sent % 5}.5"));

    protected ILocator Button(string name) => Phone.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected Task Shows(string words) => Phone.GetByText(words).First.WaitForAsync();

    protected async Task Start(string person)
    {
        await Phone.GetByLabel("Person", new() { Exact = true }).FillAsync(person);
        await Button("Start recording").ClickAsync();
        await Shows("Stop (");
    }

    protected async Task Stop()
    {
        await Phone.GetByText("Stop (").ClickAsync();
        await Shows("Start recording");
    }

    protected async Task Tap(string label)
    {
        await Button(label).ClickAsync();
        await Lit(label);
    }

    protected Task Lit(string label) => Button(label).And(Phone.Locator("[aria-pressed=true]")).WaitForAsync();

    private protected static Recording Read(string path) => Assert.Single(DataSet.Load([path], new(), _ => { }));
}
