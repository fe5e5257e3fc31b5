using System.Net.Sockets;
using System.Text;
using Locomode.Data;
using Locomode.Data.Writing;
using Locomode.Decoding;
using Locomode.Live.Deciding;
using Locomode.Live.Network;

namespace Locomode.Live.Sinks;

/// <summary>Where decisions go.</summary>
internal sealed class DecisionSink : IDisposable
{
    public const string Forms = "csv, jsonl, or udp[:[HOST:]PORT]";

    private const int PlotJugglerPort = 9870;

    private readonly TextWriter _output;
    private readonly Socket? _socket;

    /// <param name="sink">One of <see cref="Forms"/>.</param>
    /// <param name="ensemble">The models whose decisions will come.</param>
    /// <param name="output">Standard output.</param>
    /// <param name="extras">What is wanted beyond the usual. JSON always has the reasons.</param>
    public DecisionSink(string sink, Ensemble ensemble, TextWriter output, Extras extras)
    {
        _output = output;
        var json = new DecisionJson(ensemble, extras);
        if (sink is "csv" or "-" or "stdout")
        {
            var csv = new Lazy<DecisionWriter>(() => new(output, ensemble.Models, extras, ensemble.Names));
            Begin = () => _ = csv.Value;
            Write = (timeS, decisions) => csv.Value.Write(timeS, decisions);
        }
        else if (sink is "jsonl" or "json")
        {
            Write = (timeS, decisions) => output.WriteLine(Encoding.UTF8.GetString(json.Of(timeS, decisions)));
        }
        else if (sink.Split(':', 2) is ["udp", .. var rest])
        {
            var address = Address.Parse(string.Concat(rest), PlotJugglerPort);
            _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            Write = (timeS, decisions) => Send(json.Of(timeS, decisions), address);
        }
        else
        {
            throw new UsageException($"'{sink}' is not a sink. A sink is {Forms}.");
        }
    }

    public delegate void Writer(double timeS, ReadOnlySpan<FullDecision> decisions);

    public Writer Write { get; }

    /// <summary>Writes the header, if there is one and no row has yet.</summary>
    public Action Begin { get; } = () => { };

    public void Flush() => _output.Flush();

    public void Dispose() => _socket?.Dispose();

    private void Send(ReadOnlySpan<byte> datagram, System.Net.IPEndPoint address)
    {
        try
        {
            _socket!.SendTo(datagram, address);
        }
        catch (SocketException)
        {
            // The plotter or its network may come and go; the next decision is tried all the same.
        }
    }
}
