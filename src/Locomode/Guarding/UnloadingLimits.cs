namespace Locomode.Guarding;

/// <summary>How a sensor whose every channel has a rest value, such as an insole, unloads when it is healthy.</summary>
/// <param name="SteepestDeviations">The most that its load may fall from one sample to the next, to nothing.</param>
/// <param name="PeriodS">The time between samples that this is for. Over a longer time it may fall further.</param>
/// <param name="StillAfterS">How long it may hold still at rest, unless this wearer's swings are longer.</param>
/// <param name="SwingPerStance">
/// It may also hold still for this many times what the stance before took beyond a brisk one, so that a slow wearer's
/// first swing is trusted too. With 0, as in format 2, only earlier swings count.
/// </param>
internal sealed record UnloadingLimits(
    float SteepestDeviations,
    float PeriodS,
    float StillAfterS,
    float SwingPerStance
);
