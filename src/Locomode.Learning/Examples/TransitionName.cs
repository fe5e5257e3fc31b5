namespace Locomode.Learning.Examples;

/// <summary>The name of a transition, as in level>stair_up. A label of that form marks where one takes place.</summary>
internal static class TransitionName
{
    public static string Of(string from, string to) => $"{from}>{to}";

    /// <summary>The places among the labels of the two modes that a label joins; null if it is a mode itself.</summary>
    public static (int From, int To)? Ends(string label, string[] labels) =>
        label.Split('>') is [var from, var to] && from != to && labels.Contains(from) && labels.Contains(to)
            ? (Array.IndexOf(labels, from), Array.IndexOf(labels, to))
            : null;
}
