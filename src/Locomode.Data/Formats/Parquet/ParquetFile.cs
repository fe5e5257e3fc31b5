using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;

namespace Locomode.Data.Formats.Parquet;

/// <summary>Reads a Parquet file's columns. A column of lists of one length is a matrix.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source file owns the stream.")]
internal sealed class ParquetFile
{
    private readonly SourceFile _file;
    private readonly ThriftWalk _walk;
    private readonly WatchedStream _stream;
    private readonly ParquetReader _reader;

    public ParquetFile(SourceFile file)
    {
        _file = file;
        var stream = file.Seekable();
        _walk = new ThriftWalk(stream, file.Allowance);
        _stream = new WatchedStream(stream) { Position = _walk.CheckFooter() };
        _stream.Renew();
        RehearseFooter();
        _reader = ParquetReader.CreateAsync(_stream).GetAwaiter().GetResult();
    }

    public List<NamedArray> Arrays()
    {
        int rows = _file.Allowance.Take(_reader.RowGroups.Sum(group => (double)group.RowCount), 0);
        var notes = _reader.CustomMetadata.Select(note =>
            NamedArray.Of([note.Key], note.Value ?? "") with
            {
                IsAttribute = true,
            }
        );
        return [.. _reader.Schema.GetDataFields().Select(field => Read(field, rows)), .. notes];
    }

    // The library reads a field as the type that it expects, and so can run past the end of its copy of the footer,
    // where it never stops. Its parser is not public, but is run here first on a stream that does stop it.
    private void RehearseFooter()
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;
        var read = typeof(FileMetaData).GetMethod("Read", Any | BindingFlags.Static)!;
        var parser = read.GetParameters()[0].ParameterType;
        read.Invoke(null, [Activator.CreateInstance(parser, Any | BindingFlags.Instance, null, [_stream], null)]);
        if (_stream.Position > _stream.Length - 8)
        {
            throw Damage.Because("its description of itself has no end");
        }
    }

    private NamedArray Read(DataField field, int rows)
    {
        double count = _reader.RowGroups.Sum(group => (double)group.GetMetadata(field)!.MetaData!.NumValues);
        bool isList = field.MaxRepetitionLevel > 0;
        var levels = field
            .Path.ToList()
            .Where((level, place) => place == 0 || !isList || level is not ("list" or "element" or "item" or "array"));
        string name = string.Join('_', levels);
        var array = new NamedArray([name], [rows]) { IsInTable = true };
        if (rows == 0 || (isList && count % rows != 0))
        {
            return array with { Unreadable = rows == 0 ? "no values" : "lists of several lengths" };
        }

        if (!isList && count != rows)
        {
            throw Damage.Because($"column '{name}' is not as long as the table");
        }

        array = isList ? array with { Shape = [rows, (int)(count / rows)] } : array;
        int width = (int)(count / rows);
        var type = field.ClrType;
        return type switch
        {
            _ when type == typeof(float) => Numbers<float>(value => value),
            _ when type == typeof(double) => Numbers<double>(value => value),
            _ when type == typeof(long) => Numbers<long>(value => value),
            _ when type == typeof(ulong) => Numbers<ulong>(value => value),
            _ when type == typeof(int) => Numbers<int>(value => value),
            _ when type == typeof(uint) => Numbers<uint>(value => value),
            _ when type == typeof(short) => Numbers<short>(value => value),
            _ when type == typeof(ushort) => Numbers<ushort>(value => value),
            _ when type == typeof(sbyte) => Numbers<sbyte>(value => value),
            _ when type == typeof(byte) => Numbers<byte>(value => value),
            _ when type == typeof(bool) => Numbers<bool>(value => value ? 1 : 0),
            _ when type == typeof(decimal) => Numbers<decimal>(value => (double)value),
            _ when type == typeof(TimeSpan) => Numbers<TimeSpan>(value => value.TotalSeconds) with { Unit = "s" },
            _ when type == typeof(TimeOnly) => Numbers<TimeOnly>(value => value.Ticks / 1e7) with { Unit = "s" },
            _ when type == typeof(DateTime) => Numbers<DateTime>(value =>
                (value - DateTime.UnixEpoch).TotalSeconds
            ) with
            {
                Unit = "s",
            },
            _ when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) => Texts(),
            _ => array with { Unreadable = "values that are neither numbers nor text" },
        };

        NamedArray Numbers<T>(Func<T, double> number)
            where T : struct
        {
            // Single precision holds every narrower type exactly, in half the memory.
            if (type == typeof(float) || Unsafe.SizeOf<T>() <= 2)
            {
                float[]? narrow = Values<T, float>(field, count, width, value => (float)number(value), float.NaN);
                return narrow is null ? Ragged() : array with { Number = index => narrow[index] };
            }

            double[]? wide = Values(field, count, width, number, double.NaN);
            return wide is null ? Ragged() : array with { Number = index => wide[index] };
        }

        NamedArray Texts()
        {
            string last = "";
            string?[]? texts = Values<ReadOnlyMemory<char>, string?>(field, count, width, Shared, null);
            return texts is null ? Ragged() : array with { Text = index => texts[index] };

            string Shared(ReadOnlyMemory<char> text) => last = text.Span.SequenceEqual(last) ? last : text.ToString();
        }

        NamedArray Ragged() => array with { Unreadable = "lists of several lengths" };
    }

    // Null if the rows are lists that are not all of this width.
    private TValue[]? Values<TStored, TValue>(
        DataField field,
        double count,
        int width,
        Func<TStored, TValue> convert,
        TValue missing
    )
        where TStored : struct
    {
        var values = new TValue[_file.Allowance.Take(count, Unsafe.SizeOf<TValue>())];
        int filled = 0;
        foreach (var group in _reader.RowGroups)
        {
            var chunk = group.GetMetadata(field)!.MetaData!;
            long start = chunk.DictionaryPageOffset is > 0 and long first
                ? Math.Min(first, chunk.DataPageOffset)
                : chunk.DataPageOffset;
            if (chunk.NumValues == 0)
            {
                continue;
            }

            _walk.CheckPages(start, chunk.TotalCompressedSize, _file.Allowance.Take(chunk.NumValues, 0));
            _stream.Renew();
            using var data =
                (RawColumnData<TStored>)group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
            var stored = data.Values;
            var definitions = field.MaxDefinitionLevel > 0 ? data.DefinitionLevels : default;
            var repetitions = field.MaxRepetitionLevel > 0 ? data.RepetitionLevels : default;
            for (int index = 0, next = 0; index < chunk.NumValues; index++)
            {
                if (!repetitions.IsEmpty && repetitions[index] == 0 != (index % width == 0))
                {
                    return null;
                }

                bool isThere = definitions.IsEmpty || definitions[index] == field.MaxDefinitionLevel;
                values[filled++] = isThere ? convert(stored[next++]) : missing;
            }
        }

        return values;
    }
}
