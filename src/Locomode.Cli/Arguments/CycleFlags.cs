using System.CommandLine;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;

namespace Locomode.Cli.Arguments;

/// <summary>The options that find the gait cycle in place of reading it.</summary>
internal sealed class CycleFlags
{
    private readonly Option<bool> _find = Flags.Switch(
        "--find-cycle",
        "Find the gait cycle in the walking itself, with no labels."
    );
    private readonly Option<string?> _zero = Flags.Text(
        "--cycle-zero",
        "max:CHANNEL|min:CHANNEL",
        "Where in the mean stride that cycle starts. [default: the clearest channel's max]"
    );

    public CycleFlags(Command command)
    {
        command.Options.Add(_find);
        command.Options.Add(_zero);
    }

    /// <summary>Reads recordings to score or fit a model on. If its cycle was found, theirs is too.</summary>
    public static List<Recording> LoadFor(string[] paths, ReadOptions options, Terminal terminal)
    {
        var recordings = DataSet.Load(paths, options, terminal.Warn);
        return options.Needs.IgnoreLabels
            ? recordings
            : CycleLabelling.ForModel(options.Needs.Model!, recordings, Telling(terminal));
    }

    public static TrainingRun Telling(Terminal terminal) => new() { Warn = terminal.Warn, Tell = terminal.Note };

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_find);

    public CycleZero? Zero(ParseResult parsed) => parsed.GetValue(_zero) is string text ? CycleZero.Parse(text) : null;

    /// <summary>Checks the flags, and leaves room among the outputs for a cycle that is to be found.</summary>
    public ReadOptions Reading(ParseResult parsed, ReadOptions options)
    {
        if (Zero(parsed) is not null && !IsGiven(parsed))
        {
            throw new UsageException("--cycle-zero is for a cycle that is found. Add --find-cycle.");
        }

        return IsGiven(parsed) ? options with { Choices = FoundCycle.MakeRoom(options.Choices) } : options;
    }

    public List<Recording> ForLearning(ParseResult parsed, List<Recording> recordings, TrainingRun run) =>
        IsGiven(parsed) ? CycleLabelling.ForLearning(recordings, Zero(parsed), run) : recordings;
}
