namespace Locomode.Cli.Help;

/// <summary>A command, argument or flag, as the help lists it.</summary>
internal sealed record HelpRow(string Name, string Description);

/// <summary>Sets rows in two columns that line up over a whole page, and wraps the descriptions.</summary>
internal sealed class HelpColumns(IEnumerable<HelpRow> rows, int pageWidth)
{
    public const string Indent = "  ";

    private readonly int _nameWidth = rows.Max(row => row.Name.Length) + Indent.Length;

    public IEnumerable<string> Lines(HelpRow row)
    {
        string line = row.Name.PadRight(_nameWidth - 1);
        foreach (string word in row.Description.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length >= _nameWidth && Indent.Length + line.Length + 1 + word.Length > pageWidth)
            {
                yield return line;
                line = new string(' ', _nameWidth - 1);
            }

            line += $" {word}";
        }

        yield return line.TrimEnd();
    }
}
