using Locomode.Data.Columns;
using Locomode.Data.Files;
using static Locomode.Data.Formats.Parquet.ThriftFields;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// Reads a Parquet file's columns, as the Apache Parquet format and its parquet.thrift describe them. A column of lists
/// of one length is a matrix. Parquet.Net is not used: it allocates whatever size a page states, and reads the booleans
/// in pages of version 2 as all off.
/// </summary>
internal sealed class ParquetFile
{
    private readonly Allowance _allowance;
    private readonly ThriftStruct _footer;
    private readonly PageReader _pages;
    private readonly PageValues _decoder;

    public ParquetFile(SourceFile file)
    {
        var stream = file.Seekable();
        _allowance = file.Allowance;
        _footer = ReadFooter(stream);
        _pages = new PageReader(file, stream);
        _decoder = new PageValues(file);
    }

    public List<NamedArray> Arrays()
    {
        var columns = ParquetColumn.AllIn(_footer.List(FileMetaData.Schema), _allowance);
        var groups = _footer
            .List(FileMetaData.RowGroups)
            .Select(group => (Chunks: group.List(RowGroup.Columns), Rows: group[RowGroup.NumRows]))
            .ToList();
        var metadata = _footer
            .List(FileMetaData.KeyValueMetadata)
            .Select(entry => (Key: entry.Text(KeyValue.Key) ?? "", Value: entry.Text(KeyValue.Value) ?? ""))
            .ToList();
        int rows = _allowance.Take(groups.Sum(group => (double)group.Rows), 0);
        if (rows != _footer[FileMetaData.NumRows] || groups.Exists(group => group.Chunks.Length != columns.Count))
        {
            throw Damage.Because("its row groups do not make up its table");
        }

        var durations = ArrowSchema.Durations(metadata.Find(entry => entry.Key == ArrowSchema.Key).Value, _allowance);
        List<NamedArray> arrays =
        [
            .. PandasIndex.Columns(metadata.Find(entry => entry.Key == PandasIndex.Key).Value, rows),
        ];
        foreach (var (place, column) in columns.Index())
        {
            long? durationTicks = durations.TryGetValue(column.Name, out long ticks) ? ticks : null;
            var chunks = groups.ConvertAll(group => group.Chunks[place].Required(ColumnChunk.MetaData));
            arrays.Add(Read(column, new ParquetType(column.Element, durationTicks), chunks, rows));
        }

        return
        [
            .. arrays,
            .. metadata.Select(entry => NamedArray.Of([entry.Key], entry.Value) with { IsAttribute = true }),
        ];
    }

    // Its length stands before the file's last four bytes.
    private ThriftStruct ReadFooter(Stream stream)
    {
        stream.Position = Math.Max(0, stream.Length - 8);
        byte[] end = _allowance.Read(stream, 8);
        long start = stream.Length - 8 - BitConverter.ToUInt32(end);
        bool isWhole = end.AsSpan(4).SequenceEqual("PAR1"u8) && start >= 4;
        stream.Position = isWhole ? start : throw new EndOfStreamException();
        return new ThriftStruct(stream, _allowance);
    }

    private NamedArray Read(ParquetColumn column, ParquetType type, List<ThriftStruct> chunks, int rows)
    {
        double count = chunks.Sum(chunk => (double)PageReader.Count(chunk));
        var array = new NamedArray([column.Name], [rows]) { IsInTable = true };
        var ragged = array with { Unreadable = "lists of several lengths" };
        if (rows == 0 || (column.IsList && count % rows != 0))
        {
            return rows == 0 ? array with { Unreadable = "no values" } : ragged;
        }

        if (column.IsList ? count < rows : count != rows)
        {
            throw Damage.Because($"column '{column.Name}' is not as long as the table");
        }

        if (chunks.Exists(chunk => (PhysicalType)chunk[ColumnMetaData.Type] != type.PhysicalType))
        {
            throw Damage.Because($"column '{column.Name}' is of two types");
        }

        int width = (int)(count / rows);
        array = array with { Shape = column.IsList ? [rows, width] : [rows], Unit = type.Unit };
        if (type.IsText)
        {
            string?[]? texts = Values<string?>(new SharedTexts(_allowance).Of, null);
            return texts is null ? ragged : array with { Text = index => texts[index] };
        }

        if (type.Number is not { } number)
        {
            return array with { Unreadable = "values that are neither numbers nor text" };
        }

        if (type.IsNarrow)
        {
            float[]? narrow = Values(bytes => (float)number(bytes), float.NaN);
            return narrow is null ? ragged : array with { Number = index => narrow[index] };
        }

        double[]? wide = Values(number, double.NaN);
        return wide is null ? ragged : array with { Number = index => wide[index] };

        T[]? Values<T>(Func<ReadOnlySpan<byte>, T> convert, T missing)
        {
            var pages = chunks.SelectMany(chunk => _pages.Pages(column, chunk));
            return new ColumnReader<T>(column, type, convert, missing).Read(pages, _decoder, _allowance, count, width);
        }
    }
}
