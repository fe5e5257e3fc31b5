using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;

namespace Locomode.Data.Clocks;

/// <summary>Gives each row of a table its time, in the way that was chosen for it.</summary>
internal sealed class RowTimes
{
    private const int MostLostPackets = 1000;

    private readonly Table _table;
    private readonly Timing _timing;
    private readonly int? _counter;

    // A live source starts before bursts could show, so its stamps are looked at as they come.
    private readonly List<double>? _recentS;
    private ArrivalClock? _arrivals;
    private double _lastCount = double.NaN;
    private long _position = -1;

    public RowTimes(Table table, ColumnRoles roles, Timing timing, bool live)
    {
        _table = table;
        _timing = timing;
        _counter = roles.PacketCounter;

        // Where sensors take turns, in rows of their own or by leaving cells empty, stamps repeat for that reason.
        var rows = table.Layout.Rows;
        SensorsTakeTurns =
            roles.Sensor is not null
            || 4 * rows.Count(row => roles.Channels.Any(column => row[column].Length == 0)) > rows.Length;
        double[] stampsS = timing.Clock?.HeadTimesS(table.Layout) ?? [];
        LongestUsualRun = StampRuns.LongestUsual(stampsS.Length > 0 ? stampsS : [0]);
        if (timing is { Clock: { } clock, RateHz: null } && !SensorsTakeTurns && !RepeatsPackets(rows, clock, roles))
        {
            _arrivals = ArrivalClock.For(stampsS) is { } overAll
                ? ArrivalClock.For([.. stampsS.Take(ArrivalClock.TellingRows)]) ?? overAll
                : null;
            _recentS = live ? [] : null;
        }
    }

    public bool SensorsTakeTurns { get; }

    /// <summary>More rows than this with one time are a clock that has stopped.</summary>
    public int LongestUsualRun { get; }

    public ReadWarning? Warning =>
        _arrivals is null ? null : new("its rows were stamped on arrival, in bursts, so their times are evened out");

    /// <summary>False if the row's stamp is no time.</summary>
    public bool TryRead(out double timeS)
    {
        if (_timing.Clock is not StampClock clock)
        {
            // Without stamps, an empty row is the only trace of a lost sample.
            _position += 1 + (_position < 0 ? 0 : _table.EmptyRowsBefore);
            timeS = _position / _timing.RateHz.GetValueOrDefault();
            return true;
        }

        if (!clock.TryRead(_table, out timeS))
        {
            return false;
        }

        if (_arrivals is not null)
        {
            timeS = _arrivals.Next(timeS, Packets());
        }
        else if (_recentS is not null)
        {
            WatchForBursts(_recentS, timeS);
        }

        return true;
    }

    // The rows of a burst differ. Rows that share both stamp and values are one packet, sent again.
    private static bool RepeatsPackets(string[][] rows, StampClock clock, ColumnRoles roles)
    {
        var sameValues = rows.Zip(rows.Skip(1))
            .ToLookup(
                pair => pair.First[clock.Column] == pair.Second[clock.Column],
                pair => roles.Channels.All(column => pair.First[column] == pair.Second[column])
            );
        return sameValues[true].Count() >= ArrivalClock.TellingRows / 4
            && sameValues[true].All(same => same)
            && 2 * sameValues[false].Count(same => same) < sameValues[false].Count();
    }

    private void WatchForBursts(List<double> recentS, double stampS)
    {
        recentS.Add(stampS);
        if (recentS.Count == ArrivalClock.TellingRows)
        {
            // The clock is played through these rows, so that it goes on as it does for the same rows in a file.
            _arrivals = ArrivalClock.For([.. recentS]);
            recentS.ForEach(earlierS => _arrivals?.Next(earlierS));
            recentS.Clear();
        }
    }

    private int Packets()
    {
        double count = _counter is int column && _table.TryNumber(column, out double value) ? value : double.NaN;
        double step = count - _lastCount;
        _lastCount = count;
        return step is > 1 and < MostLostPackets ? (int)step : 1;
    }
}
