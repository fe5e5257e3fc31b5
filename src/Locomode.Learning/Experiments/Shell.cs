namespace Locomode.Learning.Experiments;

/// <summary>Words for a POSIX shell.</summary>
internal static class Shell
{
    /// <summary>The word as it must be typed to arrive unchanged.</summary>
    public static string Quoted(string word) =>
        word.Length > 0
        && word.All(letter => char.IsLetterOrDigit(letter) || "-_./:=".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
