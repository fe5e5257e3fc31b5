using Locomode.Data.Mending;
using Locomode.Mending;

namespace Locomode.Cli.Printing;

/// <summary>Tells which mends a model makes itself, and which of its recordings' it does not.</summary>
internal static class MendPrinter
{
    public static void Print(Terminal terminal, Model model) =>
        Print(terminal, model.Parts.Mends, model.Parts.Provenance.MendsLeftBehind, "the model makes");

    public static void Print(Terminal terminal, ValueMend[] carried, string[] leftBehind, string maker)
    {
        PrintUnder(terminal, $"{maker} these itself, so give it values as the sensors do:", ValueMends.Texts(carried));
        PrintUnder(terminal, "these do not travel, so its input must have had those that it needs:", leftBehind);
    }

    private static void PrintUnder(Terminal terminal, string heading, string[] lines)
    {
        if (lines.Length > 0)
        {
            terminal.Print($"  mends     {heading}");
            Array.ForEach(lines, line => terminal.Print($"              {line}"));
        }
    }
}
