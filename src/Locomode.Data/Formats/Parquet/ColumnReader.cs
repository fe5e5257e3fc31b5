using System.Numerics;
using System.Runtime.CompilerServices;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>Fills one column's values from its pages.</summary>
/// <param name="column">The column.</param>
/// <param name="type">Its type.</param>
/// <param name="convert">Gives a value from its bytes.</param>
/// <param name="missing">What stands for a missing one.</param>
internal sealed class ColumnReader<T>(
    ParquetColumn column,
    ParquetType type,
    Func<ReadOnlySpan<byte>, T> convert,
    T missing
)
{
    /// <summary>Null if the rows are lists that are not all of this width.</summary>
    public T[]? Read(IEnumerable<Page> pages, PageValues decoder, Allowance allowance, double count, int width)
    {
        var values = new T[allowance.Take(count, Unsafe.SizeOf<T>())];
        T[] dictionary = [];
        int filled = 0;
        foreach (var page in pages)
        {
            if (page.IsDictionary)
            {
                dictionary = new T[allowance.Take(page.Count, Unsafe.SizeOf<T>())];
                Fill(dictionary, Decoded(page, decoder), definitions: null);
                continue;
            }

            if (column.IsList && !HasRowsOf(width, page, filled))
            {
                return null;
            }

            bool usesDictionary = page.Encoding is PageEncoding.RleDictionary or PageEncoding.PlainDictionary;
            int present = Fill(
                values.AsSpan(filled, (int)page.Count),
                usesDictionary ? LookedUp(page.Values, dictionary) : Decoded(page, decoder),
                column.DefinitionLevel > 0 ? Levels(page.Definitions, column.DefinitionLevel) : null
            );
            CheckNothingIsLeft(page, present);
            filled += (int)page.Count;
        }

        return values;
    }

    private static IEnumerable<long> Levels(ArraySegment<byte> bytes, int highest) =>
        IntegerEncodings.RleBitPackedHybrid(bytes, BitOperations.Log2((uint)highest) + 1);

    private static TItem Next<TItem>(IEnumerator<TItem> items) =>
        items.MoveNext() ? items.Current : throw Damage.Because("a page has fewer values than it says");

    // The first byte is the number of bits in an index.
    private static IEnumerable<T> LookedUp(ArraySegment<byte> bytes, T[] dictionary)
    {
        foreach (long index in bytes.Count == 0 ? [] : IntegerEncodings.RleBitPackedHybrid(bytes[1..], bytes[0]))
        {
            yield return index < dictionary.Length
                ? dictionary[index]
                : throw Damage.Because("an index is not in its dictionary");
        }
    }

    // A page of nothing but missing values may have no bytes to decode, so nothing is done until a value is asked for.
    private IEnumerable<T> Decoded(Page page, PageValues decoder)
    {
        foreach (var bytes in decoder.Of(page.Values, page.Encoding, type, page.Count))
        {
            yield return convert(bytes);
        }
    }

    // Level 0 starts a row.
    private bool HasRowsOf(int width, Page page, int before)
    {
        using var levels = Levels(page.Repetitions, column.RepetitionLevel).GetEnumerator();
        return Enumerable.Range(before, (int)page.Count).All(index => Next(levels) == 0 == (index % width == 0));
    }

    // Bytes to spare show that the page was misread. fastparquet pads its pages, but with zeros.
    private void CheckNothingIsLeft(Page page, int present)
    {
        bool hasOneSize =
            page.Encoding == PageEncoding.Plain
            && type.PhysicalType is not (PhysicalType.Boolean or PhysicalType.ByteArray);
        if (hasOneSize && page.Values.AsSpan(present * type.Bytes).ContainsAnyExcept((byte)0))
        {
            throw Damage.Because("a page has more values than it says");
        }
    }

    // Returns how many are not missing.
    private int Fill(Span<T> values, IEnumerable<T> present, IEnumerable<long>? definitions)
    {
        using var stored = present.GetEnumerator();
        using var levels = definitions?.GetEnumerator();
        int count = 0;
        foreach (ref var value in values)
        {
            bool isThere = levels is null || Next(levels) == column.DefinitionLevel;
            value = isThere ? Next(stored) : missing;
            count += isThere ? 1 : 0;
        }

        return count;
    }
}
