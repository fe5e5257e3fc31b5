using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Locomode.Data;

namespace Locomode.Live.Network;

/// <summary>
/// Network addresses as users write them: PORT or HOST:PORT. With no host it is this machine's loopback.
/// </summary>
internal static class Address
{
    public static IPEndPoint Parse(string text, int? usualPort = null)
    {
        text = text.Trim('/');
        int colon = text.LastIndexOf(':');
        string host = text[..Math.Max(0, colon)].Trim('[', ']');
        string port = text.Length == 0 ? $"{usualPort}" : text[(colon + 1)..];
        if (!ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number))
        {
            throw new UsageException($"'{text}' is not an address. Write PORT, or HOST:PORT.");
        }

        return new IPEndPoint(host is "" or "localhost" ? IPAddress.Loopback : Resolve(host), number);
    }

    private static IPAddress Resolve(string host)
    {
        try
        {
            return IPAddress.TryParse(host, out var address)
                ? address
                : Dns.GetHostAddresses(host).MinBy(one => one.AddressFamily)!;
        }
        catch (Exception cause) when (cause is SocketException or ArgumentException)
        {
            throw new InputException($"The host '{host}' was not found.", cause);
        }
    }
}
