using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;

namespace Locomode.Data.Clocks;

/// <summary>Counts the rows on which a table's time stops, repeats or goes backwards.</summary>
internal sealed class ClockFaults(Table table, ColumnRoles roles, RowTimes times)
{
    private readonly LineTally _stopped = table.NewTally();
    private readonly LineTally _repeatedStamps = table.NewTally();
    private readonly LineTally _repeatedPackets = table.NewTally();
    private readonly LineTally _backwards = table.NewTally();
    private readonly float[] _last = new float[roles.Channels.Length];
    private double _lastS = double.NegativeInfinity;

    // The rows since the time last moved. Only their number tells whether the clock has stopped.
    private (long FirstLine, long Rows, long SameValues) _repeats;

    public bool RepeatsPackets => _repeatedPackets.Count + _repeats.SameValues > 0;

    public ReadWarning?[] Warnings
    {
        get
        {
            EndRepeats();
            return
            [
                _stopped.Warning("the time has stopped, so nothing can be learned or decided there"),
                _repeatedPackets.Warning("the row before is repeated, with its time"),
                _repeatedStamps.Warning("the time before is repeated"),
                _backwards.Warning("the time goes backwards"),
            ];
        }
    }

    public void See(double timeS, ReadOnlySpan<float> values)
    {
        if (timeS == _lastS && !times.SensorsTakeTurns)
        {
            _repeats.FirstLine = _repeats.Rows++ == 0 ? table.LineNumber : _repeats.FirstLine;
            _repeats.SameValues += values.SequenceEqual(_last) ? 1 : 0;
        }
        else if (_repeats.Rows > 0)
        {
            EndRepeats();
        }

        if (timeS < _lastS && roles.Sensor is null)
        {
            _backwards.Add(table.LineNumber);
        }

        _lastS = timeS;
        values.CopyTo(_last);
    }

    private void EndRepeats()
    {
        var tally =
            _repeats.Rows >= times.LongestUsualRun ? _stopped
            : _repeats.SameValues == _repeats.Rows ? _repeatedPackets
            : _repeatedStamps;
        tally.Add(_repeats.FirstLine, _repeats.Rows);
        _repeats = default;
    }
}
