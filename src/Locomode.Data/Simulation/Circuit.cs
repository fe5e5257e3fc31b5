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

    public static Circuit Simulate(SimulatedPerson person, int trial, double rateHz = 100)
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
        var posture = Posture.Of(route[0]);
        var leading = posture;
        double cycle = 0;
        foreach (string mode in route)
        {
            double pace = person.Pace * random.Between(0.95, 1.05);
            for (int rows = (int)(random.Between(3.5, 6) * rateHz); rows > 0; rows--)
            {
                // Two lags in a row keep the accelerations finite at a change.
                leading = leading.Towards(Posture.Of(mode), 1 / (BlendS * rateHz));
                posture = posture.Towards(leading, 1 / (BlendS * rateHz));
                cycle = (cycle + (pace / (posture.StrideS * rateHz))) % 1;
                values.AddRange(leg.Step(posture, cycle));
                modes.Add(mode);
                phases.Add(posture.Stepping > 0.9 ? Phase(cycle, person.StanceShare) : null);
            }
        }

        var recording = new Recording
        {
            Name = $"{person.Name}/trial{trial}.csv",
            Subject = person.Name,
            Channels = PlanarLeg.Channels,
            TimesS = [.. Enumerable.Range(0, modes.Count).Select(row => row / rateHz)],
            Values = [.. values],
            Labels = [.. modes],
            RateHz = rateHz,
            Notes = new ReadingNotes { LabelColumn = "label" },
        };
        return new Circuit(
            recording,
            recording with
            {
                Labels = [.. phases],
                Notes = new() { LabelColumn = "phase" },
            }
        );
    }

    /// <summary>Writes one file with both label columns under the folder, and returns its path.</summary>
    public string WriteUnder(string folder)
    {
        string path = Path.Combine(folder, Modes.Name);
        WholeFile.WriteText(path, writer =>
        {
            writer.WriteLine(CsvText.Line(["time", .. Modes.Channels, "label", "phase"]));
            for (int row = 0; row < Modes.Rows; row++)
            {
                var values = Modes.Sample(row).ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture));
                string time = Modes.TimesS[row].ToString(CultureInfo.InvariantCulture);
                writer.WriteLine($"{time},{string.Join(',', values)},{Modes.Labels[row]},{Phases.Labels[row]}");
            }
        });
        return path;
    }

    private static string Phase(double cycle, double stanceShare) =>
        cycle switch
        {
            < 0.12 => "loading",
            _ when cycle < stanceShare - 0.12 => "single_support",
            _ when cycle < stanceShare => "pre_swing",
            _ => "swing",
        };
}
