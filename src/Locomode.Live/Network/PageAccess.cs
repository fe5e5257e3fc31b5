using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Network;

/// <summary>Decides who may use a page: this machine's own browser, or whoever has the printed address.</summary>
internal sealed class PageAccess(IPAddress address)
{
    /// <summary>Needed on any address but the usual loopback one.</summary>
    public string? Token { get; } =
        IsUsualLoopback(address) ? null : RandomNumberGenerator.GetHexString(32, lowercase: true);

    public static bool IsUsualLoopback(IPAddress address) =>
        address.Equals(IPAddress.Loopback) || address.Equals(IPAddress.IPv6Loopback);

    public bool Admits(HttpRequest request)
    {
        // A web site that points its own name at this machine still sends that name, so only addresses are served.
        string host = request.Host.Host.Trim('[', ']');
        bool knownHost =
            host == "localhost"
            || (IPAddress.TryParse(host, out var asked) && (Token is not null || IPAddress.IsLoopback(asked)));

        // Browsers name the origin of every request that could change something.
        string? origin = request.Headers.Origin;
        bool ownPage =
            origin == $"{request.Scheme}://{request.Host}" || (origin is null && HttpMethods.IsGet(request.Method));
        return knownHost
            && ownPage
            && (
                Token is null
                || CryptographicOperations.FixedTimeEquals(
                    Encoding.UTF8.GetBytes(request.Query["token"].ToString()),
                    Encoding.UTF8.GetBytes(Token)
                )
            );
    }
}
