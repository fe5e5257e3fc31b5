using System.Diagnostics;
using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Recordings;

namespace Locomode.Bench;

/// <summary>Reads a set as one plain file, and ten times that, on one thread; or measures a file's memory.</summary>
internal static class ReadingBench
{
    public static void Run(string set)
    {
        if (File.Exists(set))
        {
            MeasureMemory(set);
            return;
        }

        var recordings = DataSet.Load([set], new ReadOptions(), _ => { });
        string path = Path.Combine(Path.GetTempPath(), $"locomode-{Guid.NewGuid():N}.csv");
        try
        {
            foreach (int copies in new[] { 1, 1, 10 })
            {
                Write(path, recordings, copies);
                var streaming = Stopwatch.StartNew();
                _ = RecordingFile.ForEachSample(DataFile.Of(path), new ReadOptions(), (_, _) => { });
                streaming.Stop();
                GC.Collect();
                long before = GC.GetTotalAllocatedBytes();
                var watch = Stopwatch.StartNew();
                int rows = RecordingFile.Read(DataFile.Of(path), new ReadOptions())[0].Rows;
                double seconds = watch.Elapsed.TotalSeconds;
                double megabytes = new FileInfo(path).Length / 1e6;
                Console.WriteLine(
                    $"{copies} x: {rows} rows, {megabytes:F0} MB; {megabytes / streaming.Elapsed.TotalSeconds:F0} MB/s "
                        + $"a sample at a time, {megabytes / seconds:F0} MB/s into memory, "
                        + $"{(GC.GetTotalAllocatedBytes() - before) / 1e6:F0} MB allocated"
                );
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    // The peak is the whole process's, so one run measures one file.
    private static void MeasureMemory(string path)
    {
        var watch = Stopwatch.StartNew();
        var recordings = DataSet.Load([path], new ReadOptions(), _ => { });
        double heldMb = recordings.Sum(one => (4.0 * one.Values.Length) + (8.0 * one.Rows)) / 1e6;
        double fileMb = new FileInfo(path).Length / 1e6;
        double peakMb = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.WriteLine(
            $"{Path.GetFileName(path)}: {fileMb:F0} MB in {watch.Elapsed.TotalSeconds:F1} s; peak {peakMb:F0} MB, "
                + $"{peakMb / fileMb:F1} times the file and {peakMb / heldMb:F1} times its values as they are held"
        );
    }

    private static void Write(string path, List<Recording> recordings, int copies)
    {
        using var writer = new StreamWriter(path);
        writer.WriteLine(CsvText.Line(["time", .. recordings[0].Channels, "label"]));
        long written = 0;
        foreach (var recording in Enumerable.Repeat(recordings, copies).SelectMany(all => all))
        {
            for (int row = 0; row < recording.Rows; row++)
            {
                CsvText.WriteRow(writer, written++ / 100.0, recording.Sample(row), recording.Labels[row] ?? "");
            }
        }
    }
}
