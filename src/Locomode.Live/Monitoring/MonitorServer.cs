using System.Net;
using Locomode.Data;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Live.Monitoring.Logging;
using Locomode.Live.Network;
using Locomode.Storage;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Monitoring;

/// <summary>Serves the monitor's page, which asks for the present several times a second.</summary>
/// <param name="channels">Gives the channels of the samples.</param>
/// <param name="view">What the page shows of the samples and decisions.</param>
/// <param name="logbook">Null if nothing is to be recorded.</param>
/// <param name="bluetooth">Null unless the samples come from the page.</param>
internal sealed class MonitorServer(
    Func<string[]> channels,
    LiveView view,
    Logbook? logbook,
    BluetoothLogger? bluetooth = null
)
{
    private const string Json = "application/json";
    private const string Text = "text/plain";

    // A page that has not asked for this long is closed. The others are given a moment to hear how it ended.
    private const int OpenMs = 2000;
    private const int FarewellMs = 400;

    private static readonly string[] NoteKeys = ["height_cm", "mass_kg", "gender", "notes"];
    private static readonly string[] Scripts = ["monitor", "monitor.logbook", "monitor.bluetooth", "monitor.sensors"];

    // Tells a page that outlives the monitor that another now answers at its address.
    private readonly string _run = Guid.NewGuid().ToString("N");
    private readonly Corrections? _corrections = logbook is null ? null : new(logbook);
    private long _askedAtMs = long.MinValue / 2;
    private volatile string? _ending;
    private volatile bool _hasToldEnding;

    /// <summary>Gives a piece of what the source sends, if it cannot be read.</summary>
    public Func<string?> Unreadable { get; init; } = () => null;

    /// <summary>Serves for as long as the work takes, which is until its source ends or it is stopped.</summary>
    public void Serve(IPEndPoint address, bool https, Action<string> announce, Action work, CancellationToken stop)
    {
        // A browser gives Bluetooth only to a page that is encrypted or comes from its own machine.
        https |= bluetooth is not null && !PageAccess.IsUsualLoopback(address.Address);
        PageServer.Serve(address, https, Answer, announce, () =>
        {
            try
            {
                work();
            }
            catch (InputException failure)
            {
                End($"The monitor has stopped: {failure.Message}");
                throw;
            }

            End(stop.IsCancellationRequested ? "The monitor has been stopped." : "The source has come to its end.");
        });
    }

    private static string Page() =>
        $"{PageServer.Resource("monitor.html")}<style>{PageServer.Resource("monitor.css")}</style><script>"
        + $"{string.Concat(Scripts.Select(name => PageServer.Resource($"{name}.js")))}refresh();</script>";

    private static async Task<string> Receive(HttpRequest request, BluetoothLogger logger) =>
        JsonText.Array(logger.Receive(await Delivery.Read(request.Body))).ToJsonString();

    private void End(string ending)
    {
        logbook?.Stop();
        _ending = ending;
        if (Environment.TickCount64 - Interlocked.Read(ref _askedAtMs) < OpenMs)
        {
            SpinWait.SpinUntil(() => _hasToldEnding, OpenMs);
            Thread.Sleep(FarewellMs);
        }
    }

    private async Task Answer(HttpContext context)
    {
        try
        {
            var request = context.Request;
            bool isCorrection = request.Path.Value?.StartsWith(Corrections.Route, StringComparison.Ordinal) == true;
            if (isCorrection && _corrections is not null)
            {
                await _corrections.Answer(context);
                return;
            }

            string Given(string key) => request.Query[key].ToString();
            var (status, text, type) = (request.Method, request.Path.Value) switch
            {
                ("GET", "/") => (200, Page(), "text/html"),
                ("GET", "/state") => (200, State(Given("after")), Json),
                ("GET", "/trials") when logbook is not null => (200, logbook.TrialsJson().ToJsonString(), Json),
                ("POST", _) when Given("run") is not "" and var run && run != _run => (
                    409,
                    "The monitor has been restarted, and did not take that.",
                    Text
                ),
                ("POST", "/packets") when bluetooth is not null => (200, await Receive(request, bluetooth), Json),
                ("POST", string path) when Obey(path, Given) is string said => (200, said, Text),
                _ => (404, "There is no such page.", Text),
            };
            await PageServer.Reply(context, status, text, type);
        }
        catch (Exception refusal) when (refusal is InputException or IOException or UnauthorizedAccessException)
        {
            await PageServer.Reply(context, 400, refusal.Message);
        }
    }

    private string State(string after)
    {
        Interlocked.Exchange(ref _askedAtMs, Environment.TickCount64);
        string? ending = _ending;
        var state = view.Json(channels(), (long)(Names.AsNumber(after) ?? 0));
        state["run"] = _run;
        state["ending"] = ending;
        state["unreadable"] = Unreadable();
        state["logbook"] = logbook?.Json(view.Colours);
        state["bluetooth"] = bluetooth?.Json();
        _hasToldEnding |= ending is not null;
        return state.ToJsonString();
    }

    // Null if there is no such order.
    private string? Obey(string path, Func<string, string> given)
    {
        (string, string)[] notes = [.. NoteKeys.Select(key => (key, given(key)))];
        switch (path)
        {
            case "/start" when logbook is not null && bluetooth is not null:
                bluetooth.StartRecording(given("person"), notes);
                return "";
            case "/start" when logbook is not null:
                logbook.Start(given("person"), channels(), notes);
                return "";
            case "/resume" when logbook is not null && bluetooth is not null:
                logbook.Label(given("label"));
                bluetooth.ResumeRecording(given("person"), notes);
                return "";
            case "/label" or "/undo" when logbook is not null && bluetooth is not null:
                bluetooth.Tap(path == "/undo" ? null : given("label"));
                return "";
            case "/label" when logbook is not null:
                logbook.Label(given("label"));
                return "";
            case "/undo" when logbook is not null:
                logbook.Undo();
                return "";
            case "/stop" when logbook is not null && bluetooth is not null:
                return bluetooth.StopRecording();
            case "/stop" when logbook is not null:
                logbook.Stop();
                return "";
            case "/discard" or "/restore" when logbook is not null:
                logbook.Move(given("trial"), discard: path == "/discard");
                return "";
            case "/add" when bluetooth is not null:
                return bluetooth.Add(given("page"), given("place"), given("kind"), given("device"), given("header"));
            case "/remove" when bluetooth is not null:
                bluetooth.Remove(given("place"));
                return "";
            default:
                return null;
        }
    }
}
