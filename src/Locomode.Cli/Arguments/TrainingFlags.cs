using System.CommandLine;
using Locomode.Cli.Printing;
using Locomode.Learning;
using Locomode.Learning.Examples;

namespace Locomode.Cli.Arguments;

/// <summary>The options of every command that trains.</summary>
internal sealed class TrainingFlags
{
    private readonly Option<string[]> _set = Flags.Set();
    private readonly Option<string?> _rules = Flags.Input("--rules", "FILE", "Changes of label that cannot happen.");
    private readonly Option<int?> _seed = Flags.Whole("--seed", 0, "The seed of all random choices. [default: 1]");
    private readonly Option<int?> _threads = Flags.Threads();

    public TrainingFlags(Command command, bool takesRules = true)
    {
        Option[] options = takesRules ? [_set, _rules, _seed, _threads] : [_set, _seed, _threads];
        options.ToList().ForEach(command.Options.Add);
    }

    public KeyValuePair<string, string>[] Settings(ParseResult parsed) => Flags.Pairs(parsed.GetValue(_set));

    public Rules Rules(ParseResult parsed) =>
        parsed.GetValue(_rules) is string path ? Learning.Examples.Rules.Load(path) : Learning.Examples.Rules.None;

    public TrainingRun Run(ParseResult parsed, Terminal terminal) =>
        new()
        {
            Seed = parsed.GetValue(_seed) ?? 1,
            Threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
            Warn = terminal.Warn,
            Tell = terminal.NoteOnce,
        };
}
