using System.Diagnostics;
using Locomode.Data.Statistics;

namespace Locomode.Bench;

/// <summary>Times rivals in turns, so that a change in the machine's speed falls on all of them alike.</summary>
internal static class Timing
{
    private const int WarmupRounds = 5;
    private const int Rounds = 15;
    private const double TurnS = 0.1;

    /// <summary>For each piece of work, the median over the rounds of the seconds that one call takes.</summary>
    public static double[] InTurns(params Action[] rivals)
    {
        double[][] rounds = [.. Enumerable.Range(0, WarmupRounds + Rounds).Select(_ => Array.ConvertAll(rivals, Turn))];
        return [.. rivals.Select((_, rival) => Quantile.Of(rounds[WarmupRounds..].Select(round => round[rival]), 0.5))];
    }

    private static double Turn(Action work)
    {
        var watch = Stopwatch.StartNew();
        int calls = 0;
        while (watch.Elapsed.TotalSeconds < TurnS)
        {
            work();
            calls++;
        }

        return watch.Elapsed.TotalSeconds / calls;
    }
}
