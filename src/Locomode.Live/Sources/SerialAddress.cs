using System.Globalization;
using System.IO.Ports;
using System.Text.RegularExpressions;
using Locomode.Data;

namespace Locomode.Live.Sources;

/// <summary>
/// A serial port, and the levels of its two control lines. Both are on unless the user says otherwise: boards with
/// native USB stay silent without DTR, and RTS without DTR holds an ESP32 in reset.
/// </summary>
internal sealed partial record SerialAddress(string Port, int Baud, bool Dtr, bool Rts)
{
    public const string Form = "serial:PORT[:BAUD][:dtr=0|1][:rts=0|1]";

    private const int UsualBaud = 115_200;

    /// <param name="text">What follows "serial:".</param>
    public static SerialAddress Parse(string text)
    {
        var parts = Parts().Match(text).Groups;
        var baud = parts["baud"];
        var address = new SerialAddress(
            parts["port"].Value,
            baud.Success ? int.Parse(baud.Value, CultureInfo.InvariantCulture) : UsualBaud,
            Dtr: true,
            Rts: true
        );
        foreach (string choice in parts["choice"].Captures.Select(capture => capture.Value))
        {
            address = choice.ToLowerInvariant() switch
            {
                "dtr=0" or "dtr=1" => address with { Dtr = choice[^1] == '1' },
                "rts=0" or "rts=1" => address with { Rts = choice[^1] == '1' },
                _ => throw new UsageException($"'{choice}' is no choice for a serial port. The form is {Form}."),
            };
        }

        return address.Port.Length > 0 ? address : throw new UsageException($"Name the serial port: {Form}.");
    }

    public Stream Open()
    {
        try
        {
            return OpenWithLines();
        }
        catch (IOException cause) when (HasNoLines(cause))
        {
            // .NET opens such a port only if both lines are left off.
            var port = new SerialPort(Port, Baud);
            port.Open();
            return port.BaseStream;
        }
    }

    // A virtual port answers with ENOTTY, or on some systems EINVAL or ENOTSUP.
    private static bool HasNoLines(IOException cause) => cause.HResult is 25 or 22 or 45 or 95;

    // Unix turns both lines on as it opens a port, and .NET then sets DTR before RTS. To turn both off without
    // passing through RTS alone, DTR has to wait.
    private Stream OpenWithLines()
    {
        bool dtrWaits = !Dtr && !Rts && !OperatingSystem.IsWindows();
        var port = new SerialPort(Port, Baud) { DtrEnable = Dtr || dtrWaits, RtsEnable = Rts };
        try
        {
            port.Open();
            if (dtrWaits)
            {
                port.DtrEnable = false;
            }

            return port.BaseStream;
        }
        catch
        {
            port.Dispose();
            throw;
        }
    }

    [GeneratedRegex(@"^(//)?(?<port>.*?)([:@](?<baud>[0-9]{3,8}))?([:,?&](?<choice>\w+=[^,?&]*?))*$")]
    private static partial Regex Parts();
}
