using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Commands;
using Locomode.Cli.Help;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Files;
using Locomode.Data.Labelling;

namespace Locomode.Cli;

/// <summary>The program: its commands, and how failures become messages and exit codes.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var parsed = Root(terminal)
            .Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
        try
        {
            if (parsed.Errors.Count > 0)
            {
                return Refuse(parsed, terminal);
            }

            using var ledger = new FileLedger(LabelFileOf);
            if (parsed.Action == parsed.CommandResult.Command.Action)
            {
                PathRoles.Check(parsed);
            }

            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = arguments.Length == 0 ? terminal.Error : terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            terminal.Output.Flush();
            return arguments.Length == 0 ? ExitCode.WrongCall : code;
        }
        catch (IOException closed) when (StandardOutput.IsClosedPipe(closed))
        {
            // Whoever was reading has had enough, as head does.
            return 0;
        }
        catch (Exception failure) when (IsOutOfMemory(failure))
        {
            terminal.Note(
                "error: The memory ran out. Give fewer or shorter recordings, fewer --channels, or fewer --threads."
            );
            return ExitCode.Failed;
        }
        catch (Exception failure)
            when (failure
                    is InputException
                        or ModelFileException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
            )
        {
            terminal.Note($"error: {failure.Message}");
            return failure is UsageException ? ExitCode.WrongCall : ExitCode.Failed;
        }
    }

    public static Command Root(Terminal terminal)
    {
        Command[] commands =
        [
            DemoCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            TrainCommand.Create(terminal),
            PredictCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            CrossvalCommand.Create(terminal),
            PersonalizeCommand.Create(terminal),
            AlignCommand.Create(terminal),
            CurveCommand.Create(terminal),
            StreamCommand.Create(terminal),
            MonitorCommand.Create(terminal),
            LabelCommand.Create(terminal),
            ExportCommand.Create(terminal),
            GaitCommand.Create(terminal),
            RunCommand.Create(terminal),
            MethodsCommand.Create(terminal),
            ReadCommand.Create(terminal),
        ];
        var root = new Command("locomode", "Locomotion mode and gait phase for prostheses and exoskeletons.")
        {
            new System.CommandLine.Help.HelpOption { Action = new HelpPage(), Description = "Show this help." },
            new VersionOption(),
        };
        commands.ToList().ForEach(root.Subcommands.Add);
        return root;
    }

    // Threads and readers wrap it in exceptions of their own.
    private static bool IsOutOfMemory(Exception? failure) =>
        failure is OutOfMemoryException
        || (failure is AggregateException several && several.InnerExceptions.Any(IsOutOfMemory))
        || (failure is not null && IsOutOfMemory(failure.InnerException));

    // Where two files could be the labels, a command that reads labels says so itself.
    private static string? LabelFileOf(string recording)
    {
        try
        {
            return Sidecar.Of(recording);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static int Refuse(ParseResult parsed, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        string problem =
            command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{word}'. "
                    + $"{Names.Suggest(word, command.Subcommands.Select(known => known.Name))}"
                : UnknownOption.In(parsed) ?? parsed.Errors[0].Message.ReplaceLineEndings("").Replace('\t', ' ');
        terminal.Note($"error: {problem}");
        terminal.Note($"See '{HelpPage.FullName(command)} --help'.");
        return ExitCode.WrongCall;
    }
}
