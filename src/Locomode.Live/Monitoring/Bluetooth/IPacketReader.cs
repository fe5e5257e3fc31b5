using Locomode.Data.Mending;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>Turns what one kind of sensor sends into samples.</summary>
internal interface IPacketReader : IDisposable
{
    /// <summary>Empty until the sensor has shown what it sends.</summary>
    string[] Channels { get; }

    /// <summary>What its values have had.</summary>
    MendsMade Mended => MendsMade.None;

    /// <summary>False if the stamps only count rows.</summary>
    bool CountsSeconds { get; }

    /// <summary>The samples that this packet completes, each with its stamp on the sensor's own clock.</summary>
    /// <exception cref="Data.InputException">The sensor sends something else.</exception>
    List<(double Stamp, float[] Values)> Read(byte[] packet);

    /// <summary>Forgets what a broken connection has left unfinished.</summary>
    void Interrupt();
}
