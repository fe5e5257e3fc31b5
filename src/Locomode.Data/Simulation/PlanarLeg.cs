using Locomode.Data.Statistics;

namespace Locomode.Data.Simulation;

/// <summary>
/// A thigh and a shank in the sagittal plane, hanging from a hip that bobs, and what sensors on them would read.
/// Joint angles are prescribed curves, not the result of forces: it serves demos and tests, and proves nothing.
/// </summary>
internal sealed class PlanarLeg(SimulatedPerson person, double rateHz, SeededRandom random)
{
    private const double Gravity = 9.81;
    private const double ShankSensorM = 0.2;

    private Pose? _last;
    private Pose? _beforeLast;

    public static string[] Channels { get; } =
    [
        "thigh_acc_x",
        "thigh_acc_z",
        "thigh_gyro_y",
        "shank_acc_x",
        "shank_acc_z",
        "shank_gyro_y",
        "knee_angle",
        "load",
        "socket_front",
        "socket_back",
        "socket_end",
    ];

    /// <summary>The next sample, in m/s2, rad/s, degrees, newtons and kilopascals.</summary>
    /// <param name="posture">How the leg is moving.</param>
    /// <param name="cycle">The share of the stride gone by.</param>
    public float[] Step(Posture posture, double cycle)
    {
        double kneeDeg =
            posture.KneeAtRest
            + (posture.KneeAtContact * Bump(cycle, 0.98, 0.13))
            + (posture.KneeInStance * person.StanceYield * Bump(cycle, 0.17, 0.10))
            + (posture.KneeInSwing * person.Reach * Bump(cycle, person.StanceShare + 0.11, 0.11));
        double thighDeg = posture.ThighMean + (posture.ThighSwing * person.Reach * Math.Cos(Math.Tau * (cycle + 0.04)));
        double hipHeightM = -0.02 * posture.Stepping * Math.Cos(2 * Math.Tau * (cycle - 0.05));
        var pose = Place(double.DegreesToRadians(thighDeg), double.DegreesToRadians(thighDeg - kneeDeg), hipHeightM);
        var last = _last ?? pose;
        var beforeLast = _beforeLast ?? last;
        _beforeLast = _last;
        _last = pose;

        double loadN = person.WeightN * double.Lerp(posture.RestingLoad, StanceLoad(cycle), posture.Stepping);
        double lean = Math.Sin(pose.Thigh.AngleRad);
        double[] sample =
        [
            .. Imu(pose.Thigh, last.Thigh, beforeLast.Thigh, person.ThighTiltRad),
            .. Imu(pose.Shank, last.Shank, beforeLast.Shank, person.ShankTiltRad),
            Math.Round(kneeDeg + random.Normal(0.05), 1),
            loadN < 1 ? 0 : loadN + random.Normal(3),
            Pressure(loadN * (0.6 - (0.5 * lean))),
            Pressure(loadN * (0.6 + (0.5 * lean))),
            Pressure(loadN * 0.9),
        ];
        return [.. sample.Select(value => (float)Math.Round(value, 3))];
    }

    private static double Bump(double cycle, double centre, double width) =>
        Math.Exp((Math.Cos(Math.Tau * (cycle - centre)) - 1) / Math.Pow(Math.Tau * width, 2));

    // Two humps: taking the weight, and pushing off.
    private double StanceLoad(double cycle)
    {
        double angle = Math.PI * cycle / person.StanceShare;
        return angle < Math.PI ? (1.15 * Math.Sin(angle)) + (0.36 * Math.Sin(3 * angle)) : 0;
    }

    private double Pressure(double forceN) => 6 + (person.SocketGain * forceN / 12) + random.Normal(0.4);

    private Pose Place(double thighRad, double shankRad, double hipHeightM)
    {
        double kneeX = person.ThighLengthM * Math.Sin(thighRad);
        double kneeDrop = person.ThighLengthM * Math.Cos(thighRad);
        return new Pose(
            new Segment(kneeX / 2, hipHeightM - (kneeDrop / 2), thighRad),
            new Segment(
                kneeX + (ShankSensorM * Math.Sin(shankRad)),
                hipHeightM - kneeDrop - (ShankSensorM * Math.Cos(shankRad)),
                shankRad
            )
        );
    }

    private double[] Imu(Segment now, Segment last, Segment beforeLast, double tiltRad)
    {
        double forward = (now.X - (2 * last.X) + beforeLast.X) * rateHz * rateHz;
        double upward = ((now.Z - (2 * last.Z) + beforeLast.Z) * rateHz * rateHz) + Gravity;
        var (sin, cos) = Math.SinCos(now.AngleRad + tiltRad);
        return
        [
            (forward * cos) + (upward * sin) + random.Normal(0.15),
            (upward * cos) - (forward * sin) + random.Normal(0.15),
            ((now.AngleRad - last.AngleRad) * rateHz) + random.Normal(0.02),
        ];
    }

    private sealed record Segment(double X, double Z, double AngleRad);

    private sealed record Pose(Segment Thigh, Segment Shank);
}
