using System.Net;
using System.Security.Cryptography;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Tests.Live;
using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

public class MonitorTests : Scratch
{
    private static readonly string[] Rows = Lab.Lines(Lab.Unseen.Modes);

    [Fact]
    public void Sensors_that_take_turns_in_one_column_are_not_recorded_as_one()
    {
        var rows = Enumerable
            .Range(0, 200)
            .Select(row => $"{row / 2}e-2,{(row % 2 == 0 ? "thigh" : "shank")},{row % 9}");
        string lines = string.Join('\n', rows.Prepend("time,sensor,ax"));

        Tool.Feed(lines, "monitor", "--from", "-", "--record", At("lab"), "--listen", "127.0.0.1:0")
            .Failed(1, "convert");
    }

    [Fact]
    public async Task Record_and_label_on_a_phone_then_train_then_watch()
    {
        await using var browser = await Browser.Start();
        using (var logger = Running.Tool("monitor", "--from", "-", "--record", At("lab"), "--listen", "0"))
        {
            string address = (await logger.Until("Open "))[^1][5..];
            var phone = await browser.Open(address, width: 390);
            await Send(logger, Rows[..3]);
            await phone.GetByText("socket_end").WaitForAsync();
            await phone.GetByLabel("Person", new() { Exact = true }).FillAsync("Ann B");
            await phone.GetByText("Start recording").ClickAsync();
            await Tap(phone, "sit");
            await Send(logger, Rows[3..304]);
            await phone.GetByText("Stop (3 s)").WaitForAsync();

            // The phone drops out and comes back, and the recording has gone on.
            await phone.CloseAsync();
            phone = await browser.Open(address, width: 390);
            await phone.GetByLabel("Another label").FillAsync("<b>walk</b>");
            await phone.GetByText("Use it").ClickAsync();
            await Tap(phone, "<b>walk</b>");
            await Send(logger, Rows[1003..1404]);
            await phone.GetByText("Stop (14 s)").ClickAsync();
            await phone.GetByText("Saved Ann B/").WaitForAsync();
            await phone.CloseAsync();
            logger.Stop();
        }

        var recording = Assert.Single(DataSet.Load([At("lab")], new(), _ => { }));
        Assert.Equal("Ann B", recording.Subject);
        Assert.Equal(
            [("sit", 301), ("<b>walk</b>", 401)],
            recording.Episodes().Select(episode => (episode.Label!, episode.Rows))
        );
        Tool.Run("train", At("lab"), "--out", At("ann.model"), "--set", "steps=50", "--set", "watch_steps=200")
            .Succeeded();

        using var monitor = Running.Tool(
            "monitor",
            At("ann.model"),
            Save(Lab.Phases),
            "--from",
            Save(Lab.Unseen.Modes.Slice(1000, 5000), "walk.csv"),
            "--listen",
            "0"
        );
        var desk = await browser.Open((await monitor.Until("Open "))[^1][5..]);
        await desk.Locator(".decision b", new() { HasTextString = "<b>walk</b>" }).WaitForAsync();
        await desk.Locator(".decision b", new() { HasTextString = "single_support" }).WaitForAsync();
        Assert.Equal(11, await desk.Locator(".channel canvas").CountAsync());
        await desk.CloseAsync();
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_killed_monitor_leaves_a_readable_recording_and_names_cannot_lead_outside()
    {
        using var monitor = Running.Tool("monitor", "--from", "-", "--record", At("lab"), "--listen", "0");
        using var client = Client((await monitor.Until("Open "))[^1][5..]);
        await Send(monitor, Rows[..2]);
        await Until(async () => (await client.GetStringAsync("state")).Contains("\"last\":1"));
        Directory.CreateSymbolicLink(At("lab/link"), Folder);
        foreach (string name in new[] { "..", "../out", "a/b", "/tmp", "a\\b", "", ".hidden", "link" })
        {
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await client.PostAsync($"start?person={Uri.EscapeDataString(name)}", null)).StatusCode
            );
        }

        (await client.PostAsync("start?person=ann", null)).EnsureSuccessStatusCode();
        await Send(monitor, Rows[2..202]);
        string path = Assert.Single(Directory.GetFiles(At("lab/ann")));
        await Until(() =>
            Task.FromResult(
                new FileInfo(path).Length > 0 && DataSet.Read([DataFile.Of(path)], new(), _ => { })[0].Rows == 200
            )
        );
        monitor.Process.Kill();
        Assert.Equal(Lab.Unseen.Modes.Slice(1, 201).Values, DataSet.Load([path], new(), Assert.Fail)[0].Values);
    }

    [Theory]
    [InlineData("0", false)]
    [InlineData("127.0.0.2:0", true)]
    public async Task It_checks_host_and_origin_and_on_another_address_a_token(string listen, bool needsToken)
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        using var monitor = Running.Tool("monitor", "--from", "-", "--record", At("lab"), "--listen", listen);
        var address = new Uri((await monitor.Until("Open "))[^1][5..]);
        Assert.Equal((needsToken ? "127.0.0.2" : "127.0.0.1", needsToken), (address.Host, address.Query.Length > 30));
        Assert.Equal(HttpStatusCode.OK, await Stop(address.Query, _ => { }));
        Assert.Equal(needsToken ? HttpStatusCode.Forbidden : HttpStatusCode.OK, await Stop("?token=guess", _ => { }));
        Assert.Equal(HttpStatusCode.Forbidden, await Stop(address.Query, headers => headers.Remove("Origin")));
        Assert.Equal(HttpStatusCode.Forbidden, await Stop(address.Query, OtherSite));
        Assert.Equal(HttpStatusCode.Forbidden, await Stop(address.Query, headers =>
            {
                OtherSite(headers);
                headers.Host = "other.example";
            }));

        static void OtherSite(System.Net.Http.Headers.HttpRequestHeaders headers)
        {
            headers.Remove("Origin");
            headers.Add("Origin", "http://other.example");
        }

        async Task<HttpStatusCode> Stop(string query, Action<System.Net.Http.Headers.HttpRequestHeaders> change)
        {
            using var client = Client(address.AbsoluteUri);
            change(client.DefaultRequestHeaders);
            return (await client.PostAsync($"stop{query}", null)).StatusCode;
        }
    }

    [Fact]
    public async Task With_https_the_printed_fingerprint_is_served_and_token_and_origin_still_count()
    {
        Needs.That(OperatingSystem.IsLinux(), "only Linux has a second loopback address");
        using var monitor = Running.Tool("monitor", "--from", "bluetooth", "--listen", "127.0.0.2:0");
        var printed = await monitor.Until("Open ");
        var address = new Uri(printed[^1][5..]);
        using var client = new HttpClient(
            new HttpClientHandler
            {
                UseProxy = false,
                ServerCertificateCustomValidationCallback = (_, served, _, _) =>
                    served!.GetCertHash(HashAlgorithmName.SHA256).SequenceEqual(Convert.FromHexString(printed[^2])),
            }
        );
        const string empty = """{"page": "a", "sentMs": 1, "untilMs": 1, "events": []}""";
        Assert.Equal(HttpStatusCode.OK, await Deliver(address.Query, "https", empty));
        Assert.Equal(HttpStatusCode.Forbidden, await Deliver("", "https", empty));
        Assert.Equal(HttpStatusCode.Forbidden, await Deliver(address.Query, "http", empty));
        foreach (string damaged in new[] { "", "null", "{}", empty[..20], empty.Replace("[]", "[null]") })
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Deliver(address.Query, "https", damaged));
        }

        async Task<HttpStatusCode> Deliver(string query, string scheme, string body)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(address, $"packets{query}"));
            request.Headers.Add("Origin", $"{scheme}://{address.Authority}");
            request.Content = new StringContent(body);
            return (await client.SendAsync(request)).StatusCode;
        }
    }

    private static HttpClient Client(string address) =>
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new Uri(address),
            DefaultRequestHeaders = { { "Origin", new Uri(address).GetLeftPart(UriPartial.Authority) } },
        };

    private static Task Send(Running monitor, string[] rows) =>
        monitor.Process.StandardInput.WriteLineAsync(string.Join('\n', rows));

    private static async Task Tap(IPage phone, string label)
    {
        await phone.GetByRole(AriaRole.Button, new() { Name = label, Exact = true }).ClickAsync();
        await phone
            .GetByRole(
                AriaRole.Button,
                new()
                {
                    Name = label,
                    Exact = true,
                    Pressed = true,
                }
            )
            .WaitForAsync();
        await phone.GetByText("Stop (").WaitForAsync();
    }

    private static async Task Until(Func<Task<bool>> isSo)
    {
        using var patience = new CancellationTokenSource(Tool.Patience);
        while (!await isSo())
        {
            await Task.Delay(50, patience.Token);
        }
    }
}
