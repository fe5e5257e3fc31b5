using Locomode.Data.Statistics;

namespace Locomode.Data.Simulation;

/// <summary>How one simulated person differs from the next: in build, in gait, and in how the sensors sit.</summary>
internal sealed class SimulatedPerson
{
    /// <param name="number">Decides all the differences.</param>
    /// <param name="prosthetic">
    /// Whether the leg is a prosthesis: stiffer under load, and stood on for less long.
    /// </param>
    public SimulatedPerson(int number, bool prosthetic)
    {
        var random = new SeededRandom(number);
        Number = number;
        ThighLengthM = random.Between(0.40, 0.47);
        WeightN = random.Between(560, 900);
        Pace = random.Between(0.9, 1.1) * (prosthetic ? 0.92 : 1);
        Reach = random.Between(0.88, 1.12);
        StanceYield = random.Between(0.8, 1.2) * (prosthetic ? 0.45 : 1);
        StanceShare = random.Between(0.60, 0.63) - (prosthetic ? 0.04 : 0);
        ThighTiltRad = random.Normal(0.07);
        ShankTiltRad = random.Normal(0.07);
        SocketGain = random.Between(0.8, 1.2);
    }

    public int Number { get; }

    public string Name => $"simulated{Number}";

    public double ThighLengthM { get; }

    public double WeightN { get; }

    public double Pace { get; }

    public double Reach { get; }

    public double StanceYield { get; }

    public double StanceShare { get; }

    public double ThighTiltRad { get; }

    public double ShankTiltRad { get; }

    public double SocketGain { get; }

    public static bool IsName(string subject) => subject.StartsWith("simulated", StringComparison.Ordinal);
}
