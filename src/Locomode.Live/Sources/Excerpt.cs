namespace Locomode.Live.Sources;

/// <summary>A little of what a source sent, for a message about it.</summary>
internal static class Excerpt
{
    private const int MostLetters = 40;

    public static string Of(string text) =>
        string.Concat(text.Trim().Take(MostLetters).Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));
}
