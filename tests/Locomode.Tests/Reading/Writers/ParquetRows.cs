using Parquet;
using Parquet.Serialization;

namespace Locomode.Tests.Reading.Writers;

/// <summary>Writes the recording of write_arrays.py as Parquet, with dates, lists and a missing value.</summary>
internal static class ParquetRows
{
    public static byte[] Bytes(CompressionMethod compression)
    {
        var rows = Enumerable
            .Range(0, 300)
            .Select(row => new Row
            {
                time = new DateTime(2024, 1, 2, 0, 0, 0, DateTimeKind.Utc).AddMilliseconds(10 * row),
                acc = [.. new[] { 0, 10, 20 }.Select(axis => axis + (row % 7 / 4f))],
                knee = row == 299 ? null : 30 + (row % 7 / 4.0),
                label = row < 100 ? "walk" : "stairs",
            });
        var stream = new MemoryStream();
        var options = new ParquetOptions { CompressionMethod = compression, RowGroupSize = 128 };
        ParquetSerializer.SerializeAsync(rows.ToList(), stream, options).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    /// <summary>A column of 300 values under an index that pandas has kept only as its start and step.</summary>
    public static byte[] WithRangeIndex()
    {
        const string Index =
            """{"index_columns": [{"kind": "range", "name": "time_ms", "start": 0, "stop": 3000, "step": 10}]}""";
        var stream = new MemoryStream();
        var rows = Enumerable.Range(0, 300).Select(row => new Untimed { knee = 1 + (row % 7) }).ToList();
        ParquetSerializer
            .SerializeAsync(rows, stream, customMetadata: new Dictionary<string, string> { ["pandas"] = Index })
            .GetAwaiter()
            .GetResult();
        return stream.ToArray();
    }

    private sealed class Untimed
    {
        public double knee { get; set; }
    }

    // The properties name the columns.
    private sealed class Row
    {
        public DateTime time { get; set; }

        public List<float> acc { get; set; } = [];

        public double? knee { get; set; }

        public string label { get; set; } = "";
    }
}
