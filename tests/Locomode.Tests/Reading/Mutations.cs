using System.IO.Compression;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

internal static class Mutations
{
    private static readonly byte[][] Insertions =
    [
        .. new[]
        {
            "\"",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            "#",
            "-",
            "e308",
            "e-320",
            ":",
            "\0",
            "9999999999999999999",
            "F",
            "0",
            "NaN",
            "inf",
            " ",
            "[",
            "=",
        }.Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    /// <summary>The bytes with a few insertions, deletions, changes, repeats or a cut, mostly near the start.</summary>
    public static byte[] Of(byte[] bytes, SeededRandom random)
    {
        for (int edits = 1 + random.Below(6); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = (int)(Math.Pow(random.Uniform(), 2) * bytes.Length);
            int end = Math.Min(bytes.Length, at + 1 + random.Below(40));
            bytes = random.Below(10) switch
            {
                < 5 =>
                [
                    .. bytes[..at],
                    .. Insertions[random.Below(Insertions.Length)],
                    .. bytes[(at + random.Below(2))..],
                ],
                < 7 => [.. bytes[..at], .. bytes[end..]],
                7 => [.. bytes[..at], (byte)random.Below(256), .. bytes[(at + 1)..]],
                8 => [.. bytes[..end], .. bytes[at..]],
                _ => bytes[..end],
            };
        }

        return bytes;
    }

    /// <summary>
    /// For binary files, which any shift would spoil at once: a few bytes or sizes overwritten, mostly near an end.
    /// </summary>
    public static byte[] InPlace(byte[] whole, SeededRandom random)
    {
        byte[] bytes = [.. whole];
        int[] sizes = [0, 1, -1, 8, 255, 65_535, 1 << 24, int.MaxValue, int.MinValue, random.Below(whole.Length)];
        for (int edits = 1 + random.Below(6); edits > 0; edits--)
        {
            int depth = (int)(Math.Pow(random.Uniform(), 3) * (bytes.Length - 4));
            int at = random.Chance(0.75) ? depth : bytes.Length - 4 - depth;
            if (random.Chance(0.3))
            {
                BitConverter.TryWriteBytes(bytes.AsSpan(at & ~3), sizes[random.Below(sizes.Length)]);
            }
            else
            {
                bytes[at] = (byte)(random.Chance(0.5) ? random.Below(256) : bytes[at] ^ (1 << random.Below(8)));
            }
        }

        return bytes;
    }

    /// <summary>
    /// The bytes with a size of about a gigabyte written at each of so many places: in four bytes, and in seven bits a
    /// byte as Parquet has them. The places are drawn from all but the inside of long runs of zeros.
    /// </summary>
    public static IEnumerable<(int Place, byte[] Bytes)> Enlarged(byte[] whole, int places)
    {
        byte[][] sizes =
        [
            [0, 0, 0, 0x40],
            [0x80, 0x80, 0x80, 0x80, 4],
        ];
        var random = new SeededRandom(1);
        var chosen = Enumerable
            .Range(4, whole.Length - 12)
            .Where(place => whole.AsSpan(place - 4, 12).ContainsAnyExcept((byte)0))
            .OrderBy(_ => random.Uniform())
            .Take(places);
        return chosen.SelectMany(place =>
            sizes.Select(size => (place, (byte[])[.. whole[..place], .. size, .. whole[(place + size.Length)..]]))
        );
    }

    /// <summary>A MAT-file without its compression, whose checksum would catch nearly every mutation.</summary>
    public static byte[] Unpacked(byte[] mat)
    {
        var plain = new MemoryStream();
        plain.Write(mat, 0, 128);
        for (int at = 128, length; at < mat.Length; at += 8 + length)
        {
            length = BitConverter.ToInt32(mat, at + 4);
            using var variable = new ZLibStream(new MemoryStream(mat, at + 8, length), CompressionMode.Decompress);
            variable.CopyTo(plain);
        }

        return plain.ToArray();
    }
}
