using System.Runtime.InteropServices;
using Locomode.Data.Files;

namespace Locomode.Data.Recordings;

/// <summary>From a row for each sample of each sensor to a column for each channel of each sensor.</summary>
internal sealed class InterleavedSensors
{
    private readonly Dictionary<string, List<int>> _rows = [];

    public int Count => _rows.Count;

    public void Add(string sensor, int row) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_rows, sensor, out _) ??= []).Add(row);

    /// <param name="recording">All the rows.</param>
    /// <param name="finish">Done to each sensor's own rows. It gives them their rate.</param>
    /// <param name="interpolate">Whether to join a slower sensor's samples by lines, or hold each.</param>
    public Recording SideBySide(Recording recording, Func<Recording, Recording> finish, bool interpolate)
    {
        if (Count * recording.Channels.Length > Limits.Columns)
        {
            throw new InputException($"{recording.Name}: its {Count} sensors have over {Limits.Columns} channels.");
        }

        var sensors = _rows
            .OrderBy(sensor => sensor.Key, StringComparer.Ordinal)
            .Select(sensor => (sensor.Key, WithOwnChannels(finish(AtRows(recording, sensor.Value)))));
        var merged = SharedClock.Merge([.. sensors], interpolate);
        var notes = merged.Notes with { Warnings = [.. recording.Notes.Warnings, .. merged.Notes.Warnings] };
        string warning = $"its rows are from {Count} sensors, which are put side by side";
        return merged with { Notes = notes.Warn(warning, WarningCause.SeveralSensors) };
    }

    private static Recording AtRows(Recording recording, List<int> rows) =>
        recording with
        {
            TimesS = [.. rows.Select(row => recording.TimesS[row])],
            Values = [.. rows.SelectMany(row => recording.Sample(row).ToArray())],
            Outputs = Array.ConvertAll(recording.Outputs, column => column.AtRows(rows)),
        };

    private static Recording WithOwnChannels(Recording sensor) =>
        sensor.WithChannels([.. sensor.Channels.Where((_, channel) => !sensor.Column(channel).All(float.IsNaN))]);
}
