using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Data.Writing;

namespace Locomode.Data.Simulation;

/// <summary>A simulated recording: from a chair over stairs and ramps, in a random order, and back.</summary>
/// <param name="Modes">The recording, labelled with modes.</param>
/// <param name="Phases">The same samples labelled with phases, and unlabelled where the person is not walking.</param>
internal sealed record Circuit(Recording Modes, Recording Phases)
{
    // How quickly the movement of one mode gives way to that of the next.
    private const double BlendS = 0.15;

    // Of the thigh's length.
    private const double StrideLength = 3;

    /// <summary>The modes with the phases, the cycle, the speed in m/s and the slope in degrees beside them.</summary>
    public Recording Everything => Modes with { Outputs = [.. Modes.Outputs, .. Phases.Outputs, .. Numbers] };

    private NumberColumn[] Numbers { get; init; } = [];

    /// <param name="person">Who walks.</param>
    /// <param name="trial">Decides the route.</param>
    /// <param name="rateHz">The sample rate.</param>
    /// <param name="varied">
    /// Whether each stretch has a pace, and each ramp a slope, well apart from the others'.
    /// </param>
    public static Circuit Simulate(SimulatedPerson person, int trial, double rateHz = 100, bool varied = false)
    {
        var random = new SeededRandom(person.Number, trial);
        string[] obstacles = random.Shuffled(["stair_up", "stair_down", "ramp_up", "ramp_down"]);
        string[] route =
        [
            "sit",
            "stand",
            "level",
            .. obstacles.SelectMany(mode => new[] { mode, "level" }),
            "stand",
            "sit",
        ];
        var leg = new PlanarLeg(person, rateHz, new SeededRandom(person.Number, trial, 1));
        List<float> values = [];
        List<string?> modes = [];
        List<string?> phases = [];
        List<(double Cycle, double SpeedMps, double SlopeDeg)> numbers = [];
        var posture = Posture.Of(route[0]);
        var leading = posture;
        double cycle = 0;
        foreach (string mode in route)
        {
            double pace = person.Pace * (varied ? random.Between(0.75, 1.25) : random.Between(0.95, 1.05));
            var wanted = Posture.Of(mode);
            if (varied && mode.StartsWith("ramp", StringComparison.Ordinal))
            {
                wanted = Posture.Of("level").Towards(wanted, random.Between(0.7, 1.5));
            }

            for (int rows = (int)(random.Between(3.5, 6) * rateHz); rows > 0; rows--)
            {
                // Two lags in a row keep the accelerations finite at a change.
                leading = leading.Towards(wanted, 1 / (BlendS * rateHz));
                posture = posture.Towards(leading, 1 / (BlendS * rateHz));
                cycle = (cycle + (pace / (posture.StrideS * rateHz))) % 1;
                values.AddRange(leg.Step(posture, cycle));
                modes.Add(mode);
                phases.Add(posture.Stepping > 0.9 ? Phase(cycle, person.StanceShare) : null);
                double speedMps = posture.Stepping * StrideLength * person.ThighLengthM * pace / posture.StrideS;
                numbers.Add((phases[^1] is null ? double.NaN : cycle, speedMps, posture.SlopeDeg));
            }
        }

        var recording = new Recording
        {
            Name = $"{person.Name}/trial{trial}.csv",
            Subject = person.Name,
            Channels = PlanarLeg.Channels,
            TimesS = [.. Enumerable.Range(0, modes.Count).Select(row => row / rateHz)],
            Values = [.. values],
            Outputs = [new LabelColumn("label", [.. modes])],
            RateHz = rateHz,
        };
        return new Circuit(recording, recording with { Outputs = [new LabelColumn("phase", [.. phases])] })
        {
            Numbers =
            [
                Column("cycle", numbers.Select(row => row.Cycle)) with
                {
                    IsCycle = true,
                },
                Column("speed", numbers.Select(row => row.SpeedMps)),
                Column("slope", numbers.Select(row => row.SlopeDeg)),
            ],
        };
    }

    /// <summary>Writes one file with both label columns under the folder, and returns its path.</summary>
    public string WriteUnder(string folder, bool withNumbers = false)
    {
        string path = Path.Combine(folder, Modes.Name);
        NumberColumn[] numbers = withNumbers ? Numbers : [];
        WholeFile.WriteText(path, writer =>
        {
            writer.WriteLine(
                CsvText.Line(["time", .. Modes.Channels, "label", "phase", .. numbers.Select(one => one.Name)])
            );
            for (int row = 0; row < Modes.Rows; row++)
            {
                string[] cells =
                [
                    Modes.TimesS[row].ToString(CultureInfo.InvariantCulture),
                    .. Modes.Sample(row).ToArray().Select(Text),
                    Modes.Labels[row]!,
                    Phases.Labels[row] ?? "",
                    .. numbers.Select(column => Text(column.Values[row])),
                ];
                writer.WriteLine(string.Join(',', cells));
            }
        });
        return path;

        static string Text(float value) => float.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);
    }

    private static NumberColumn Column(string name, IEnumerable<double> values) =>
        new(name, [.. values.Select(value => (float)Math.Round(value, 3))]);

    private static string Phase(double cycle, double stanceShare) =>
        cycle switch
        {
            < 0.12 => "loading",
            _ when cycle < stanceShare - 0.12 => "single_support",
            _ when cycle < stanceShare => "pre_swing",
            _ => "swing",
        };
}
