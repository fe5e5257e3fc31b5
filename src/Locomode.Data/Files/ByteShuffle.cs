namespace Locomode.Data.Files;

/// <summary>Values stored with all their first bytes together, then all their second, to compress better.</summary>
internal static class ByteShuffle
{
    /// <summary>Fills in as many values as there is room for, from this one on.</summary>
    public static void Undo(ReadOnlySpan<byte> shuffled, int valueBytes, int first, Span<byte> values)
    {
        int count = shuffled.Length / valueBytes;
        for (int place = 0; place < valueBytes && !values.IsEmpty; place++)
        {
            var together = shuffled.Slice((place * count) + first, values.Length / valueBytes);
            for (int value = 0; value < together.Length; value++)
            {
                values[(value * valueBytes) + place] = together[value];
            }
        }
    }
}
