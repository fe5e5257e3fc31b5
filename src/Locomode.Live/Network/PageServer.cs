using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Locomode.Data;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Network;

/// <summary>Serves a page to those whom <see cref="PageAccess"/> admits.</summary>
internal static class PageServer
{
    /// <summary>Serves for as long as the work takes.</summary>
    public static void Serve(
        IPEndPoint address,
        bool https,
        RequestDelegate answer,
        Action<string> announce,
        Action work
    )
    {
        var door = new PageAccess(address.Address);
        using var certificate = https ? PageCertificate.For(Reachable(address.Address)) : null;

        // The empty builder reads no settings from files or the environment, so nothing can widen the address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(address, listener =>
                {
                    if (certificate is not null)
                    {
                        listener.UseHttps(certificate);
                    }
                }));
        using var app = builder.Build();
        app.Run(context =>
            door.Admits(context.Request)
                ? answer(context)
                : Reply(context, 403, "Open the address that locomode printed.")
        );
        try
        {
            app.StartAsync(CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (SocketException cause)
        {
            throw new InputException($"Cannot listen on {address}: {cause.Message}.", cause);
        }

        if (certificate is not null)
        {
            announce(
                "The browser will warn of the certificate. Go on if its SHA-256 fingerprint is\n"
                    + PageCertificate.Fingerprint(certificate)
            );
        }

        var served = new Uri(app.Urls.First());
        string query = door.Token is null ? "" : $"?token={door.Token}";
        foreach (var reachable in Reachable(address.Address))
        {
            announce($"Open {served.Scheme}://{new IPEndPoint(reachable, served.Port)}/{query}");
        }

        work();
    }

    public static Task Reply(HttpContext context, int status, string text, string type = "text/plain")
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

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageServer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static IEnumerable<IPAddress> Reachable(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? NetworkInterface
                .GetAllNetworkInterfaces()
                .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses)
                .Select(own => own.Address)
                .Where(own => own.AddressFamily == AddressFamily.InterNetwork)
            : [address];
}
