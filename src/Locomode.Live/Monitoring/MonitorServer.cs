using System.Net;
using Locomode.Data;
using Locomode.Live.Monitoring.Bluetooth;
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
    private static readonly string[] NoteKeys = ["height_cm", "mass_kg", "gender", "notes"];

    /// <summary>Serves for as long as the work takes.</summary>
    public void Serve(IPEndPoint address, bool https, Action<string> announce, Action work)
    {
        // A browser gives Bluetooth only to a page that is encrypted or comes from its own machine.
        https |= bluetooth is not null && !PageAccess.IsUsualLoopback(address.Address);
        PageServer.Serve(address, https, Answer, announce, work);
    }

    private async Task Answer(HttpContext context)
    {
        try
        {
            var request = context.Request;
            var (status, text, type) = (request.Method, request.Path.Value) switch
            {
                ("GET", "/") => (200, Page(), "text/html"),
                ("GET", "/state") => (200, State(request.Query["after"].ToString()), "application/json"),
                ("POST", "/packets") when bluetooth is not null => (
                    200,
                    await Receive(request, bluetooth),
                    "application/json"
                ),
                ("POST", string path) when Obey(path, key => request.Query[key].ToString()) is string said => (
                    200,
                    said,
                    "text/plain"
                ),
                _ => (404, "There is no such page.", "text/plain"),
            };
            await PageServer.Reply(context, status, text, type);
        }
        catch (Exception refusal) when (refusal is InputException or IOException or UnauthorizedAccessException)
        {
            await PageServer.Reply(context, 400, refusal.Message);
        }
    }

    private static string Page() =>
        $"{PageServer.Resource("monitor.html")}<script>{PageServer.Resource("monitor.js")}"
        + $"{PageServer.Resource("monitor.bluetooth.js")}refresh();</script>";

    private static async Task<string> Receive(HttpRequest request, BluetoothLogger logger) =>
        JsonText.Array(logger.Receive(await Delivery.Read(request.Body))).ToJsonString();

    private string State(string after)
    {
        var state = view.Json(channels(), (long)(Names.AsNumber(after) ?? 0));
        state["logbook"] = logbook?.Json();
        state["bluetooth"] = bluetooth?.Json();
        return state.ToJsonString();
    }

    // Null if there is no such order.
    private string? Obey(string path, Func<string, string> given)
    {
        var notes = NoteKeys.Select(key => (key, given(key)));
        switch (path)
        {
            case "/start" when logbook is not null && bluetooth is not null:
                bluetooth.StartRecording(given("person"), notes);
                return "";
            case "/start" when logbook is not null:
                logbook.Start(given("person"), channels(), notes);
                return "";
            case "/label" when logbook is not null && bluetooth is not null:
                bluetooth.Label(given("label"));
                return "";
            case "/label" when logbook is not null:
                logbook.Label(given("label"));
                return "";
            case "/stop" when logbook is not null && bluetooth is not null:
                return bluetooth.StopRecording();
            case "/stop" when logbook is not null:
                logbook.Stop();
                return "";
            case "/add" when bluetooth is not null:
                return bluetooth.Add(given("page"), given("place"), given("kind"), given("device"));
            case "/remove" when bluetooth is not null:
                bluetooth.Remove(given("place"));
                return "";
            default:
                return null;
        }
    }
}
