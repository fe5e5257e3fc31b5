using System.Net;

namespace Locomode.Reports.Pages;

/// <summary>Markup in which the user's names stay text.</summary>
internal static class Html
{
    public static string Tag(string opening, string text) =>
        $"<{opening}>{WebUtility.HtmlEncode(text)}</{opening.Split(' ')[0]}>";

    public static string Attribute(string name, string text) => $"{name}=\"{WebUtility.HtmlEncode(text)}\"";
}
