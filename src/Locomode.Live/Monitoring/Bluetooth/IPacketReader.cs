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

    /// <summary>What the user should know of the last samples, which were read all the same.</summary>
    string? Caution => null;

    /// <summary>The samples that this packet completes, each with its stamp on the sensor's own clock.</summary>
    /// <param name="packet">One notification.</param>
    /// <param name="keepsChannels">Whether a recording has fixed their names.</param>
    /// <exception cref="Data.InputException">The sensor sends something else.</exception>
    List<(double Stamp, float[] Values)> Read(byte[] packet, bool keepsChannels);

    /// <summary>Forgets what a broken connection has left unfinished.</summary>
    void Interrupt();
}
