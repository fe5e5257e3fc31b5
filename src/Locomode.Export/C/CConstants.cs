using Locomode.Guarding;
using Locomode.Storage;

namespace Locomode.Export.C;

/// <summary>
/// Writes the numbers that the guard, clock and decoder templates use, with times as counts of samples.
/// </summary>
internal static class CConstants
{
    public static void Write(CSource source, ModelParts parts, double rateHz)
    {
        source.Define("LONG_AGO", 1_000_000_000);
        source.Define("PERIOD_S", (float)(1 / rateHz));
        source.Define("WARMUP_SAMPLES", (long)Math.Ceiling((parts.WarmupS - Guard.SlackS) * rateHz));
        source.Define("IS_OTHER_RATE", parts.MindsRate(rateHz) ? 1 : 0);
        WriteGuard(source, parts.InputGuard(), rateHz);
        WriteClock(source, parts.TickRateHz / rateHz);
        COutputs.WriteConstants(source, parts);
    }

    private static void WriteGuard(CSource source, GuardLimits guard, double rateHz)
    {
        source.Define("BRIDGE_SAMPLES", (long)(guard.BridgeS * rateHz));
        source.Define("GAP_SAMPLES", (long)(guard.GapS * rateHz));
        source.Define("RESTART_SAMPLES", (long)(Math.Max(guard.GapS, Guard.RestartAfterS + Guard.SlackS) * rateHz));
        source.Define("FROZEN_AFTER_S", guard.FrozenAfterS);
        source.Define("RESTING_AFTER_S", guard.RestingAfterS);
        source.Define("SHORTEST_HOLD_S", StuckCheck.ShortestHoldS);
        source.Define("LONGEST_PACKET_S", RepeatCheck.LongestPacketS);
        source.Define("HASH_PRIME", RepeatCheck.HashPrime);
        source.Define("FADE_S", StuckCheck.FadeS);
        source.Define("MOVEMENT_DEVIATIONS", StuckCheck.MovementDeviations);
        source.Define("LATELY_S", StuckCheck.LatelyS);
        source.Define("CEILING", StuckCheck.Ceiling);
        source.Table("lowest", guard.Lowest);
        source.Table("highest_value", guard.Highest);
        source.Table("mean", guard.Mean);
        source.Table("deviation", guard.Deviation);
        source.Table("rest", guard.Rest);
        source.Table("rest_within", guard.RestWithin());
        source.Table("stuck_after_s", guard.StuckAfterS);
        source.Define("HAS_JUMPS", Math.Min(1, guard.Jumps.Length));
        if (guard.Jumps.Length > 0)
        {
            source.Define("JUMP_DEVIATIONS", StuckCheck.JumpDeviations);
            source.Table("jumps", guard.Jumps);
        }

        source.Define("WATCHES_UNLOADING", guard.Unloading is null ? 0 : 1);
        if (guard.Unloading is { } unloading)
        {
            source.Define("STEEPEST_DEVIATIONS", unloading.SteepestDeviations);
            source.Define("UNLOADING_PERIOD_S", unloading.PeriodS);
            source.Define("STILL_AFTER_S", unloading.StillAfterS);
            source.Define("EMPTY_DEVIATIONS", UnloadingCheck.EmptyDeviations);
            source.Define("REST_DEVIATIONS", GuardLimits.RestDeviations);
            source.Define("SWING_PER_STANCE", unloading.SwingPerStance);
            source.Define("BRISK_STANCE_S", UnloadingCheck.BriskStanceS);
            source.Define("SHORTEST_STANCE_S", UnloadingCheck.ShortestStanceS);
            source.Define("SWING_MARGIN", UnloadingCheck.SwingMargin);
            source.Define("SWING_MEMORY_S", UnloadingCheck.SwingMemoryS);
        }
    }

    // The lengths of a sample and a tick as whole numbers: the first fraction that is their ratio, or else the nearest.
    private static void WriteClock(CSource source, double ticksPerSample)
    {
        double Miss(int tick) =>
            Math.Round(Math.Abs((Math.Max(1, Math.Round(tick * ticksPerSample)) / tick) - ticksPerSample), 14);
        long tickUnits = Enumerable.Range(1, 1_000_000).MinBy(Miss);
        long sampleUnits = (long)Math.Max(1, Math.Round(tickUnits * ticksPerSample));
        source.Define("SAMPLE_UNITS", sampleUnits);
        source.Define("TICK_UNITS", tickUnits);
        source.Define("EARLY_UNITS", (long)(ModelClock.EarlyShare * Math.Min(sampleUnits, tickUnits)));
    }
}
