using System.Text.RegularExpressions;
using Locomode.Data;

namespace Locomode.Cli.Printing;

/// <summary>
/// Holds back a warning that was already given about another file, so that one line can name all such files.
/// </summary>
internal sealed partial class RepeatedWarnings
{
    private readonly Dictionary<string, (string Text, List<string> Others)> _byCause = [];

    /// <summary>Whether it repeats an earlier one, and so is kept for the end.</summary>
    public bool HoldsBack(string warning)
    {
        if (warning.Split(": ", 2) is not [var path, var text] || !File.Exists(path))
        {
            return false;
        }

        string cause = Figures().Replace(Lines().Replace(text, ""), "#");
        if (_byCause.TryAdd(cause, (text, [path])) || _byCause[cause].Others.Contains(path))
        {
            return false;
        }

        _byCause[cause].Others.Add(path);
        return true;
    }

    /// <summary>A line for each cause that was held back. It forgets them.</summary>
    public string[] Release()
    {
        string[] lines =
        [
            .. _byCause
                .Values.Where(same => same.Others.Count > 1)
                .Select(same =>
                    $"{Names.List(same.Others.Skip(1), 8)}: much the same as {same.Others[0]}: {same.Text}"
                ),
        ];
        _byCause.Clear();
        return lines;
    }

    [GeneratedRegex(@"^(\d+ \w+ from \w+ \d+ on|\w+ \d+): ")]
    private static partial Regex Lines();

    // Those within a name are part of the cause.
    [GeneratedRegex(@"(?<![\w'])\d[\d.]*")]
    private static partial Regex Figures();
}
