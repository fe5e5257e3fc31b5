using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Bench;

/// <summary>Runs the real tool: its delay at 1 kHz over loopback UDP, and its memory over a day of samples.</summary>
internal static class LiveBench
{
    public static void Run(string modelPath, string recordingPath)
    {
        var recording = DataSet.Load([recordingPath], ReadOptions.For(Model.Load(modelPath)), _ => { })[0];
        Delay(modelPath, recording);
        Day(modelPath, recording);
    }

    private static void Delay(string modelPath, Recording recording)
    {
        const int warmup = 2000;
        using var tool = Programs.Start([.. Programs.Tool, "stream", modelPath, "--from", "udp:0"]);
        var address = IPEndPoint.Parse(tool.StandardError.ReadLine()!.Split(' ')[^1]);
        using var board = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        board.Send(Encoding.UTF8.GetBytes(CsvText.Line(["time", .. recording.Channels])), address);
        List<double> delaysMs = [];
        long sentAt = 0;
        for (int row = 0; row < warmup + 10_000; row++)
        {
            using var line = new StringWriter();
            CsvText.WriteRow(line, row / 1000.0, recording.Sample(row / 10 % recording.Rows), null);
            byte[] bytes = Encoding.UTF8.GetBytes(line.ToString());
            while (Stopwatch.GetElapsedTime(sentAt).TotalMilliseconds < 1)
            {
                Thread.SpinWait(20);
            }

            sentAt = Stopwatch.GetTimestamp();
            board.Send(bytes, address);
            while (tool.StandardOutput.ReadLine()!.Split(',')[0] != line.ToString().Split(',')[0])
            {
                // The header, or a fault from a pause of this program.
            }

            delaysMs.Add(Stopwatch.GetElapsedTime(sentAt).TotalMilliseconds);
        }

        tool.StandardOutput.ReadLine();
        double faultMs = Stopwatch.GetElapsedTime(sentAt).TotalMilliseconds;
        tool.Kill();
        Console.WriteLine(
            $"delay at 1 kHz: median {Quantile.Of(delaysMs[warmup..], 0.5):F3} ms, 99th percentile "
                + $"{Quantile.Of(delaysMs[warmup..], 0.99):F3} ms; "
                + $"fault {faultMs:F0} ms after the last sample"
        );
    }

    private static void Day(string modelPath, Recording recording)
    {
        const int rowsAnHour = 360_000;
        using var tool = Programs.Start([.. Programs.Tool, "stream", modelPath]);
        var draining = tool.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        string[] cells =
        [
            .. Enumerable.Range(0, recording.Rows).Select(row => string.Join(',', recording.Sample(row).ToArray())),
        ];
        using var input = new StreamWriter(tool.StandardInput.BaseStream, bufferSize: 1 << 16);
        input.WriteLine(CsvText.Line(["time", .. recording.Channels]));
        var watch = Stopwatch.StartNew();
        for (int row = 1; row <= 24 * rowsAnHour; row++)
        {
            input.WriteLine($"{row / 100}.{row % 100:D2},{cells[row % cells.Length]}");
            if (row is rowsAnHour or (12 * rowsAnHour) or (24 * rowsAnHour))
            {
                tool.Refresh();
                Console.WriteLine(
                    $"after {row / rowsAnHour} h of samples: {tool.WorkingSet64 >> 20} MB, "
                        + $"{row / watch.Elapsed.TotalSeconds:F0} rows a second"
                );
            }
        }

        input.Close();
        draining.Wait();
    }
}
