using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Formats.Text;
using Locomode.Data.Mending;
using Locomode.Live.Sources;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// Lines of text over the Nordic UART service. A board drops what it writes before the page has subscribed, so each
/// connection may begin inside a line, and the header may come only when it is repeated.
/// </summary>
internal sealed partial class UartReader(ReadPlan plan) : IPacketReader
{
    private const int LongestLine = 1 << 16;

    // More lines in a row than a banner has.
    private const int MostUnreadLines = 10;

    private LineFeed _feed = new(plan);
    private string _unfinished = "";
    private bool _mayBeTorn = true;
    private string? _lastRow;
    private int _unreadLines;

    public string[] Channels => _feed.Channels;

    public MendsMade Mended => _feed.Mended;

    public bool CountsSeconds => _feed.CountsSeconds;

    /// <summary>The last line of text before the first row.</summary>
    public string? Header { get; private set; }

    public string? Caution =>
        Channels is [] || _feed.HasNames
            ? null
            : "no header has come, so its columns have no names. Send one each second";

    public List<(double Stamp, float[] Values)> Read(byte[] packet, bool keepsChannels)
    {
        string[] lines = (_unfinished + Encoding.Latin1.GetString(packet)).Split('\r', '\n');
        _unfinished = lines[^1];
        if (_unfinished.Length > LongestLine)
        {
            Interrupt();
            throw new InputException("it sends no line ends. Print each sample as one line of text.");
        }

        List<(double Stamp, float[] Values)> samples = [];
        foreach (string line in lines[..^1])
        {
            bool gaveUpOnText = _feed.Failure is not null && _lastRow is null;
            if (gaveUpOnText || (IsText(line) && !keepsChannels && IsBetterHeader(line)))
            {
                StartAnew();
                samples.Clear();
            }

            // The tail of a row can pass for a whole one.
            if (line.Length > 0 && (!_mayBeTorn || IsText(line)))
            {
                samples.AddRange(Read(line));
            }

            _mayBeTorn = false;
        }

        return _feed.Failure is string failure ? throw new InputException(failure)
            : samples is [] && _unreadLines > MostUnreadLines && lines[..^1].Max() is [_, ..] text
                ? throw new InputException($"its lines are not rows of numbers: '{Excerpt.Of(text)}'")
            : samples;
    }

    public void Interrupt()
    {
        _unfinished = "";
        _mayBeTorn = true;
    }

    public void Dispose() => _feed.Dispose();

    private static bool IsText(string line) =>
        line.Any(char.IsLetter) && !(line.AsSpan().ContainsAny(",;|\t") ? NumberCell() : NumberWord()).IsMatch(line);

    [GeneratedRegex(@"(^|[,;|\t:=])\s*[-+]?\.?\d[\d.:eE+-]*\s*($|[,;|\t])")]
    private static partial Regex NumberCell();

    [GeneratedRegex(@"(^|[\s:=])[-+]?\.?\d[\d.:eE+-]*($|\s)")]
    private static partial Regex NumberWord();

    private (double Stamp, float[] Values)[] Read(string line)
    {
        if (IsText(line))
        {
            Header = _lastRow is null ? line : Header;
        }
        else
        {
            _lastRow = line;
        }

        var samples = _feed.Read(line);
        _unreadLines = samples is [] ? _unreadLines + 1 : 0;
        return samples;
    }

    // It has a name for each cell, where the header so far was none, a banner, or only the tail of this one.
    private bool IsBetterHeader(string line)
    {
        if (_lastRow is null || line == Header)
        {
            return false;
        }

        char separator = LayoutFinder.Find([_lastRow]).Separator;
        bool Fits(string header) => Width(header) == Width(_lastRow);
        int Width(string text) => Cells.Of(text, separator).Count(cell => cell.Length > 0);
        return Fits(line)
            && (Header is null ? !_feed.HasNames : !Fits(Header) || line.EndsWith(Header, StringComparison.Ordinal));
    }

    private void StartAnew()
    {
        _feed.Dispose();
        _feed = new LineFeed(plan);
        _lastRow = null;
    }
}
