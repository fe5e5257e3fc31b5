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
                < 5 => [.. bytes[..at], .. Insertions[random.Below(Insertions.Length)], .. bytes[(at + random.Below(2))..]],
                < 7 => [.. bytes[..at], .. bytes[end..]],
                7 => [.. bytes[..at], (byte)random.Below(256), .. bytes[(at + 1)..]],
                8 => [.. bytes[..end], .. bytes[at..]],
                _ => bytes[..end],
            };
        }

        return bytes;
    }
}
