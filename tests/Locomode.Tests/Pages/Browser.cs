using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

/// <summary>
/// The system's Chromium, noting every console error and every request that would leave this machine.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public List<string> Problems { get; } = [];

    public static async Task<Browser> Start()
    {
        string chromium = Needs.Program("chromium");
        var playwright = await Playwright.CreateAsync();
        return new Browser(
            playwright,
            await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = chromium,
                    Args = ["--disable-gpu", "--disable-quic", "--enable-features=WebBluetooth"],
                }
            )
        );
    }

    public async Task<IPage> Open(string address, int width = 1200, bool touch = false)
    {
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                HasTouch = touch,
                IgnoreHTTPSErrors = true,
            }
        );
        page.SetDefaultTimeout((float)Tool.Patience.TotalMilliseconds);
        page.PageError += (_, error) => Problems.Add(error);
        page.Console += (_, message) => Problems.AddRange(message.Type == "error" ? [message.Text] : []);
        await page.RouteAsync(
            url => url.StartsWith("http", StringComparison.Ordinal) && !new Uri(url).IsLoopback,
            route =>
            {
                Problems.Add(route.Request.Url);
                return route.AbortAsync();
            }
        );
        await page.GotoAsync(new Uri(address).AbsoluteUri);
        return page;
    }

    public Task<ICDPSession> Session() => browser.NewBrowserCDPSessionAsync();

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
