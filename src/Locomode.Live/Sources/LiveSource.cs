using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Samples;
using Locomode.Live.Network;

namespace Locomode.Live.Sources;

/// <summary>
/// Where live samples come from. Listeners are bound at once; everything else is opened by the reading.
/// </summary>
internal sealed partial class LiveSource
{
    public const string Forms =
        $"{SerialAddress.Form}, udp:[HOST:]PORT, tcp:[HOST:]PORT, tcp-listen:[HOST:]PORT, a file, or -";

    private readonly string _name;
    private readonly OverheardStream? _stream;
    private readonly CancellationToken _stop;
    private (long Timestamp, double TimeS)? _replayOrigin;

    /// <param name="source">One of <see cref="Forms"/>.</param>
    /// <param name="input">Standard input.</param>
    /// <param name="note">Told when the source comes and goes.</param>
    /// <param name="stop">Ends the samples.</param>
    public LiveSource(string source, Stream input, Action<string> note, CancellationToken stop)
    {
        _stop = stop;
        var (kind, rest) =
            source.Split(':', 2) is [var first, var second] && !File.Exists(source) ? (first, second) : ("", source);
        kind = kind.Length == 0 && SerialName().IsMatch(source) ? "serial" : kind;
        _name =
            source == "-" ? "standard input"
            : kind == "file" ? rest
            : source;
        var stream = kind switch
        {
            "serial" => new ReopeningStream(source, SerialAddress.Parse(rest).Open, note, stop) { OpensMidLine = true },
            "udp" => new DatagramStream(Bind(Address.Parse(rest), SocketType.Dgram, note)),
            "tcp" => Reopening(Connect(Address.Parse(rest))),
            "tcp-listen" => Reopening(Accept(Bind(Address.Parse(rest), SocketType.Stream, note))),
            _ when source == "-" => input,
            _ when File.Exists(_name) => null,
            "" or "file" => throw new InputException($"{_name}: no such file. A source is {Forms}."),
            _ => throw new UsageException($"'{source}' is not a source. A source is {Forms}."),
        };

        _stream = stream is null ? null : new OverheardStream(stream);

        ReopeningStream Reopening(Func<Stream> open) => new(source, open, note, stop);
    }

    /// <summary>A piece of what it sends, if that cannot be read as samples.</summary>
    public string? Unreadable => _stream?.Unreadable;

    /// <summary>Waits for the first sample.</summary>
    public SampleReader Open(ReadOptions options, Action? beforeWait = null)
    {
        var reader = _stream is null
            ? RecordingTables.OpenOne(ReadPlan.ForOneSide(DataFile.Of(_name), options))
            : SampleReader.OpenLive(_stream, _name, ReadPlan.ForOneSide(null, options), beforeWait);
        reader.RefuseShifts();
        return reader.OwnClocks.Length == 0 && reader.Roles.Sensor is null
            ? reader
            : throw new InputException($"{_name}: its sensors have their own clocks. Run 'locomode convert' first.");
    }

    /// <summary>Waits for the next sample. A file gives each when its time has come.</summary>
    public bool Read(SampleReader reader)
    {
        if (_stop.IsCancellationRequested || !reader.Read())
        {
            return false;
        }

        _stream?.NoteSample();
        if (_stream is null)
        {
            var (timestamp, originS) = _replayOrigin ??= (Stopwatch.GetTimestamp(), reader.TimeS);
            double waitS = reader.TimeS - originS - Stopwatch.GetElapsedTime(timestamp).TotalSeconds;

            // A jump of the file's clock is played as a short pause, and the pace is counted anew from there.
            _stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(waitS, 0, 2)));
            _replayOrigin = Math.Abs(waitS) > 2 ? (Stopwatch.GetTimestamp(), reader.TimeS) : _replayOrigin;
        }

        return true;
    }

    private static Func<Stream> Connect(IPEndPoint address) =>
        () =>
        {
            var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Connect(address);
                return Watched(socket);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        };

    private static Func<Stream> Accept(Socket listener) => () => Watched(listener.Accept());

    // A board that loses power never closes its connection, so a long silence is taken for that.
    private static NetworkStream Watched(Socket socket) => new(socket, ownsSocket: true) { ReadTimeout = 5000 };

    private static Socket Bind(IPEndPoint address, SocketType type, Action<string> note)
    {
        var socket = new Socket(address.AddressFamily, type, ProtocolType.Unspecified);
        try
        {
            socket.Bind(address);
            if (type == SocketType.Stream)
            {
                socket.Listen();
            }

            note($"listening on {socket.LocalEndPoint}");
            return socket;
        }
        catch (SocketException cause)
        {
            socket.Dispose();
            throw new InputException($"Cannot listen on {address}: {cause.Message}.", cause);
        }
    }

    [GeneratedRegex(@"^(/dev/(tty|cu\.|pts/|serial/|rfcomm)|COM\d+$)")]
    private static partial Regex SerialName();
}
