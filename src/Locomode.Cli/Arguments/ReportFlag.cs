using System.CommandLine;
using Locomode.Cli.Printing;
using Locomode.Reports;
using Locomode.Reports.Pages;

namespace Locomode.Cli.Arguments;

/// <summary>The option that writes a command's result as a page too.</summary>
internal sealed class ReportFlag
{
    private readonly Option<string?> _report = Flags
        .Text("--report", "FILE.html", "Also write a report that works offline.")
        .As(PathRole.OutputFile);

    public ReportFlag(Command command) => command.Options.Add(_report);

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_report) is not null;

    public void Write(ParseResult parsed, Terminal terminal, ResultOrigin origin, Func<Page> make)
    {
        if (parsed.GetValue(_report) is string path)
        {
            origin.On(make()).Save(path);
            terminal.Note($"Wrote {path}.");
        }
    }
}
