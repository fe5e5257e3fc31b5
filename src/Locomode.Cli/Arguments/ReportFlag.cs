using System.CommandLine;
using Locomode.Cli.Printing;
using Locomode.Data.Writing;
using Locomode.Reports.Pages;

namespace Locomode.Cli.Arguments;

/// <summary>The option that writes a command's result as a page too.</summary>
internal sealed class ReportFlag
{
    private readonly Option<string?> _report = Flags.Text(
        "--report",
        "FILE.html",
        "Also write a report that works offline."
    );

    public ReportFlag(Command command) => command.Options.Add(_report);

    /// <summary>Whether a report is wanted. Fails now, before the work, if it could not be written.</summary>
    public bool Check(ParseResult parsed, IEnumerable<string> inputs)
    {
        if (parsed.GetValue(_report) is not string path)
        {
            return false;
        }

        WholeFile.CheckWritable(path, inputs);
        return true;
    }

    public void Write(ParseResult parsed, Terminal terminal, Func<Page> make)
    {
        if (parsed.GetValue(_report) is string path)
        {
            make().Save(path);
            terminal.Note($"Wrote {path}.");
        }
    }
}
