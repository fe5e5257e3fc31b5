using System.Diagnostics;
using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Storage;

namespace Locomode.Bench;

/// <summary>The real tool: how soon it starts, and <c>predict</c> on a day of samples at 100 Hz.</summary>
internal static class ToolBench
{
    private const int RowsAnHour = 360_000;

    public static void Run(Model model, Recording recording)
    {
        var folder = Directory.CreateTempSubdirectory("locomode-");
        try
        {
            using (var file = File.Create(At("model")))
            {
                ModelWriter.Write(model.Parts, file);
            }

            string[] predict = [.. Programs.Tool, "predict", At("model"), At("samples.csv"), "--out", At("out.csv")];
            Write(At("samples.csv"), recording, rows: 100);
            double[] startS = Timing.InTurns(
                () => Programs.Run([.. Programs.Tool, "--version"]),
                () => Programs.Run(predict)
            );
            Console.WriteLine($"start-up: {1000 * startS[0]:F0} ms; predict on 100 rows: {1000 * startS[1]:F0} ms");
            foreach (int hours in new[] { 1, 24 })
            {
                Write(At("samples.csv"), recording, hours * RowsAnHour);
                var watch = Stopwatch.StartNew();
                Programs.Run(["/usr/bin/time", "--format=%M", $"--output={At("peak")}", .. predict]);
                double rowsPerS = hours * RowsAnHour / watch.Elapsed.TotalSeconds;
                double peakMb = double.Parse(File.ReadAllText(At("peak")), CultureInfo.InvariantCulture) / 1024;
                Console.WriteLine($"predict on {hours} h: {rowsPerS:N0} rows a second, {peakMb:F0} MB at the peak");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string At(string name) => Path.Combine(folder.FullName, name);
    }

    private static void Write(string path, Recording recording, int rows)
    {
        using var writer = new StreamWriter(path);
        writer.WriteLine(CsvText.Line(["time", .. recording.Channels]));
        for (int row = 0; row < rows; row++)
        {
            CsvText.WriteRow(writer, row / 100.0, recording.Sample(row % recording.Rows), null);
        }
    }
}
