using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Simulation;

namespace Locomode.Bench;

/// <summary>Reads the same simulated files for one output and for five, in turns.</summary>
internal static class OutputReadingBench
{
    private const int Files = 20;
    private const int Turns = 31;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("locomode-");
        try
        {
            string[] paths =
            [
                .. Enumerable
                    .Range(1, Files)
                    .Select(number =>
                        Circuit
                            .Simulate(new SimulatedPerson(number, prosthetic: false), 1)
                            .WriteUnder(folder.FullName, withNumbers: true)
                    ),
            ];

            // The columns that are outputs in one reading are not channels in the other.
            var one = new ReadChoices { Outputs = OutputChoice.Of(["label"]), LeftOut = ["cycle", "speed", "slope"] };
            var five = new ReadChoices { Outputs = OutputChoice.Of(["label", "phase"], "cycle", ["speed", "slope"]) };
            double[] ratios =
            [
                .. Enumerable.Range(0, Turns).Select(_ => Seconds(paths, five) / Seconds(paths, one)).Order(),
            ];
            Console.WriteLine(
                $"five outputs take {ratios[Turns / 2]:F2} times as long to read as one "
                    + $"(the median of {Turns} turns; quartiles {ratios[Turns / 4]:F2} and {ratios[3 * Turns / 4]:F2})"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The processor's time, which other work on the machine changes less than the clock's.
    private static double Seconds(string[] paths, ReadChoices choices)
    {
        GC.Collect();
        var before = Environment.CpuUsage.TotalTime;
        _ = DataSet.Load(paths, new ReadOptions { Choices = choices }, _ => { });
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
