using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>Apache Parquet, as pandas, Polars and DuckDB write it.</summary>
internal sealed class ParquetFormat : Format
{
    public override string Name => "Parquet";

    public override string[] Extensions => [".parquet", ".pq"];

    public override bool Recognises(SourceFile file) =>
        file.Start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..];

    public override FileContents Read(SourceFile file, FormatChoices choices) =>
        new() { Arrays = new ParquetFile(file).Arrays() };
}
