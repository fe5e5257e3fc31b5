namespace Locomode.Live.Monitoring.Logging;

/// <summary>
/// Taps that wait for their rows. Those are a little behind, and far behind after the page has been out of reach. A tap
/// is a label, or null to undo the last.
/// </summary>
internal sealed class PendingTaps(Logbook? logbook)
{
    private readonly PriorityQueue<string?, double> _taps = new();

    public void Add(string? label, double timeS) => _taps.Enqueue(label, timeS);

    public void Clear() => _taps.Clear();

    /// <summary>Obeys those that came before the row of this time.</summary>
    public void Reach(double timeS)
    {
        while (_taps.TryPeek(out _, out double tappedS) && tappedS <= timeS)
        {
            string? label = _taps.Dequeue();
            logbook?.Late(() => Obey(label));
        }
    }

    public void Obey(string? label)
    {
        if (label is null)
        {
            logbook?.Undo();
        }
        else
        {
            logbook?.Label(label);
        }
    }
}
