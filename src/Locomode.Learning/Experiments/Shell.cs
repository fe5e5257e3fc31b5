namespace Locomode.Learning.Experiments;

/// <summary>Words for a shell.</summary>
internal static class Shell
{
    /// <summary>For the user's own shell. Windows knows only double quotes, which its paths never hold.</summary>
    public static string AsTypedHere(string word) =>
        !OperatingSystem.IsWindows() ? Quoted(word)
        : word.Split('\\').All(part => part == Quoted(part)) ? word
        : $"\"{word}\"";

    /// <summary>The word as it must be typed in a POSIX shell to arrive unchanged.</summary>
    public static string Quoted(string word) =>
        word.Length > 0
        && word.All(letter => char.IsLetterOrDigit(letter) || "-_./:=".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
