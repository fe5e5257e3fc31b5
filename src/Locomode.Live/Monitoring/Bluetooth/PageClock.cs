namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>One loading of the page that holds the sensors, whose clock is joined on to the shared one.</summary>
/// <param name="name">What the page calls itself.</param>
/// <param name="offsetS">The shared clock at its zero.</param>
internal sealed class PageClock(string name, double offsetS)
{
    // The quickest of this many deliveries is taken to have had no delay. A phone's clock stops while it sleeps, so
    // older ones may no longer tell.
    private const int DeliveriesCompared = 50;

    private readonly Queue<double> _lagsS = new();

    public string Name => name;

    /// <summary>The last of its events that has been taken.</summary>
    public long LastNumber { get; set; }

    public double SharedS(double pageMs) => offsetS + (pageMs / 1000);

    /// <summary>When a delivery came, on the shared clock.</summary>
    /// <param name="delivery">Each in turn.</param>
    /// <param name="runningS">This computer's clock.</param>
    public double ArrivedS(Delivery delivery, double runningS)
    {
        double lagS = runningS - (delivery.SentMs / 1000);
        _lagsS.Enqueue(lagS);
        if (_lagsS.Count > DeliveriesCompared)
        {
            _lagsS.Dequeue();
        }

        return SharedS(delivery.SentMs) + lagS - _lagsS.Min();
    }
}
