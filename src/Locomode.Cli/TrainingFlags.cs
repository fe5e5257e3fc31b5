using System.CommandLine;
using Locomode.Data;
using Locomode.Learning.Training;

namespace Locomode.Cli;

/// <summary>The options of every command that trains.</summary>
internal sealed class TrainingFlags
{
    private readonly Option<string[]> _set =
        new("--set") { Description = "Change a setting; 'locomode methods' lists them.", HelpName = "KEY=VALUE" };

    private readonly Option<string?> _rules = Flags.Text("--rules", "FILE", "Changes of label that cannot happen.");
    private readonly Option<int?> _seed = Flags.Whole("--seed", 0, "The seed of all random choices. [default: 1]");
    private readonly Option<int?> _threads = Flags.Whole("--threads", 1, "Threads to use. [default: all cores]");

    public TrainingFlags(Command command, bool takesRules = true)
    {
        Option[] options = takesRules ? [_set, _rules, _seed, _threads] : [_set, _seed, _threads];
        options.ToList().ForEach(command.Options.Add);
    }

    public KeyValuePair<string, string>[] Settings(ParseResult parsed) =>
    [
        .. (parsed.GetValue(_set) ?? []).Select(text => text.Split('=', 2) is [var key, var value]
            ? KeyValuePair.Create(key.Trim(), value)
            : throw new UsageException($"--set takes KEY=VALUE, not '{text}'.")),
    ];

    public Rules Rules(ParseResult parsed) =>
        parsed.GetValue(_rules) is string path ? Learning.Training.Rules.Load(path) : Learning.Training.Rules.None;

    public TrainingRun Run(ParseResult parsed, Terminal terminal) => new()
    {
        Seed = parsed.GetValue(_seed) ?? 1,
        Threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
        Warn = terminal.Warn,
    };
}
