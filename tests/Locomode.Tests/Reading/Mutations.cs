using Locomode.Data;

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
    public static byte[] Of(byte[] bytes, Dice dice)
    {
        for (int edits = 1 + dice.Below(6); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = (int)(Math.Pow(dice.Uniform(), 2) * bytes.Length);
            int end = Math.Min(bytes.Length, at + 1 + dice.Below(40));
            bytes = dice.Below(10) switch
            {
                < 5 => [.. bytes[..at], .. Insertions[dice.Below(Insertions.Length)], .. bytes[(at + dice.Below(2))..]],
                < 7 => [.. bytes[..at], .. bytes[end..]],
                7 => [.. bytes[..at], (byte)dice.Below(256), .. bytes[(at + 1)..]],
                8 => [.. bytes[..end], .. bytes[at..]],
                _ => bytes[..end],
            };
        }

        return bytes;
    }
}
