using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Locomode.Data;
using Locomode.Data.Choices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Monitoring;

/// <summary>Serves the monitor's page, which asks for the present several times a second.</summary>
/// <param name="loop">The samples and decisions.</param>
/// <param name="view">What the page shows of them.</param>
/// <param name="logbook">Null if nothing is to be recorded.</param>
internal sealed class MonitorServer(LiveLoop loop, LiveView view, Logbook? logbook)
{
    /// <summary>Serves until the source ends or the token is cancelled.</summary>
    public void Run(IPEndPoint address, ReadOptions options, Action<string> announce, CancellationToken stop)
    {
        var door = new MonitorAccess(address.Address);

        // The empty builder reads no settings from files or the environment, so nothing can widen the address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(address));
        using var app = builder.Build();
        app.Run(context =>
            door.Admits(context.Request)
                ? Answer(context)
                : Reply(context, 403, "Open the address that the monitor printed.")
        );
        try
        {
            app.StartAsync(CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (SocketException cause)
        {
            throw new InputException($"Cannot listen on {address}: {cause.Message}.", cause);
        }

        int port = new Uri(app.Urls.First()).Port;
        foreach (var reachable in Reachable(address.Address))
        {
            announce($"http://{new IPEndPoint(reachable, port)}/{(door.Token is null ? "" : $"?token={door.Token}")}");
        }

        loop.Run(options, Listen, stop);
    }

    private static IEnumerable<IPAddress> Reachable(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? NetworkInterface
                .GetAllNetworkInterfaces()
                .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses)
                .Select(own => own.Address)
                .Where(own => own.AddressFamily == AddressFamily.InterNetwork)
            : [address];

    private static Task Reply(HttpContext context, int status, string text, string type = "text/plain")
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = $"{type}; charset=utf-8";
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; connect-src 'self'; "
            + "img-src data:; frame-ancestors 'none'";
        return context.Response.WriteAsync(text);
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(MonitorServer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private void Listen(double timeS, ReadOnlySpan<float> sample, ReadOnlySpan<FullDecision> decisions)
    {
        view.See(timeS, sample, decisions);
        if (!sample.IsEmpty)
        {
            logbook?.Add(timeS, sample);
        }
    }

    private Task Answer(HttpContext context)
    {
        var query = context.Request.Query;
        try
        {
            switch (context.Request.Method, context.Request.Path.Value, logbook)
            {
                case ("GET", "/", _):
                    return Reply(
                        context,
                        200,
                        $"{Resource("monitor.html")}<script>{Resource("monitor.js")}</script>",
                        "text/html"
                    );
                case ("GET", "/state", _):
                    var state = view.Json(loop.Channels, (long)(Names.AsNumber(query["after"].ToString()) ?? 0));
                    state["logbook"] = logbook?.Json();
                    return Reply(context, 200, state.ToJsonString(), "application/json");
                case ("POST", "/start", not null):
                    logbook.Start(query["person"].ToString(), loop.Channels);
                    break;
                case ("POST", "/label", not null):
                    logbook.Label(query["label"].ToString());
                    break;
                case ("POST", "/stop", not null):
                    logbook.Stop();
                    break;
                default:
                    return Reply(context, 404, "There is no such page.");
            }

            return Reply(context, 200, "");
        }
        catch (Exception refusal) when (refusal is InputException or IOException or UnauthorizedAccessException)
        {
            return Reply(context, 400, refusal.Message);
        }
    }
}
