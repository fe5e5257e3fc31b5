using System.Buffers;
using System.Text;

namespace Locomode.Data.Files;

/// <summary>The stray bytes that a board sends as it starts, which run straight into its first line.</summary>
internal static class BootNoise
{
    private const byte Escape = 0x1B;

    private static readonly SearchValues<byte> Controls = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Append(0x7F).Select(code => (byte)code).Except([(byte)'\t', Escape]),
    ]);

    public static Span<byte> Skipped(Span<byte> line)
    {
        line = line[..(line.LastIndexOfAnyExcept(Controls) + 1)];
        int noise = line.LastIndexOfAny(Controls) + 1;
        if (noise == 0 && Rune.DecodeFromUtf8(line, out _, out _) != OperationStatus.InvalidData)
        {
            return line;
        }

        // Further on, a byte above 127 may be part of a name, as in "angle (°)".
        line = line[noise..];
        int firstCell = line.IndexOfAny(",;\t| "u8) is >= 0 and var end ? end : line.Length;
        return line[(line[..firstCell].LastIndexOfAnyInRange((byte)0x80, (byte)0xFF) + 1)..];
    }
}
