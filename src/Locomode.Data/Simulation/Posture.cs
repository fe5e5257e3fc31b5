namespace Locomode.Data.Simulation;

/// <summary>How a leg moves in one mode. Angles are in degrees; flexion is positive.</summary>
/// <param name="ThighMean">The thigh's mean angle from the vertical.</param>
/// <param name="ThighSwing">How far the thigh swings either side of that.</param>
/// <param name="KneeAtContact">Knee flexion around initial contact.</param>
/// <param name="KneeInStance">The peak of knee flexion under load.</param>
/// <param name="KneeInSwing">The peak of knee flexion in swing.</param>
/// <param name="KneeAtRest">Knee flexion that does not depend on the stride.</param>
/// <param name="StrideS">The time of a stride.</param>
/// <param name="Stepping">1 when walking and 0 when still.</param>
/// <param name="RestingLoad">The share of body weight on the leg when still.</param>
/// <param name="SlopeDeg">That of the ground; upwards is positive.</param>
internal readonly record struct Posture(
    double ThighMean,
    double ThighSwing,
    double KneeAtContact,
    double KneeInStance,
    double KneeInSwing,
    double KneeAtRest,
    double StrideS,
    double Stepping,
    double RestingLoad,
    double SlopeDeg = 0
)
{
    public static Posture Of(string mode) =>
        mode switch
        {
            "level" => new(8, 20, 0, 16, 58, 4, 1.10, 1, 0.5),
            "ramp_up" => new(17, 27, 22, 18, 54, 4, 1.18, 1, 0.5, 7),
            "ramp_down" => new(7, 14, 0, 30, 68, 6, 1.04, 1, 0.5, -7),
            "stair_up" => new(33, 26, 52, 12, 74, 8, 1.40, 1, 0.5, 30),
            "stair_down" => new(22, 11, 4, 34, 84, 10, 1.25, 1, 0.5, -30),
            "stand" => new(1, 0, 0, 0, 0, 3, 1.10, 0, 0.5),
            "sit" => new(84, 0, 0, 0, 0, 86, 1.10, 0, 0.08),
            _ => throw new ArgumentOutOfRangeException(nameof(mode)),
        };

    public Posture Towards(Posture other, double share) =>
        new(
            double.Lerp(ThighMean, other.ThighMean, share),
            double.Lerp(ThighSwing, other.ThighSwing, share),
            double.Lerp(KneeAtContact, other.KneeAtContact, share),
            double.Lerp(KneeInStance, other.KneeInStance, share),
            double.Lerp(KneeInSwing, other.KneeInSwing, share),
            double.Lerp(KneeAtRest, other.KneeAtRest, share),
            double.Lerp(StrideS, other.StrideS, share),
            double.Lerp(Stepping, other.Stepping, share),
            double.Lerp(RestingLoad, other.RestingLoad, share),
            double.Lerp(SlopeDeg, other.SlopeDeg, share)
        );
}
