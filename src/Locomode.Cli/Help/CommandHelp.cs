namespace Locomode.Cli.Help;

/// <summary>What the help says of a command, beyond the descriptions in its definition.</summary>
/// <param name="Examples">Calls, without the program's name. The paths are those that the demo makes.</param>
internal sealed record CommandHelp(params string[] Examples)
{
    private const string Trial = "new/simulated5/trial1.csv";
    private const string BySeconds = "curve seconds mode.model new --source lab --seconds 10,30";
    private const string ByPeople = "curve people lab --folds 2";

    private static readonly Dictionary<string, CommandHelp> ByCommand = new()
    {
        ["locomode"] = new("demo", "crossval locomode-demo/lab", "train locomode-demo/lab --out knee.model"),
        ["locomode demo"] = new("demo"),
        ["locomode inspect"] = new("inspect lab", "inspect mode.model"),
        ["locomode crossval"] = new("crossval lab --report report.html", "crossval lab --method tcn --method lda")
        {
            Usual = ["--folds", "--report", "--json"],

            // The other splits score people who were trained on, or overstate in other ways.
            Reworded = new()
            {
                ["--split"] = ("NAME", "Read docs/scores.md before changing it. [default: subject, for new people]"),
                ["--folds"] = ("N", "The number of folds; fewer take less time. [default: one a person]"),
            },
        },
        ["locomode train"] = new("train lab --out knee.model", "train controller/lab --target speed --out speed.model"),
        ["locomode predict"] = new($"predict mode.model {Trial} --out decisions.csv"),
        ["locomode export"] = new("export mode.model --format c --out firmware")
        {
            Usual = ["--weights", "--name", "--rate"],
        },
        ["locomode label"] = new("label lab --model mode.model"),
        ["locomode convert"] = new("convert lab --rate 50 --out plain") { Usual = ["--rate"] },
        ["locomode personalize"] = new("personalize mode.model new --source lab --out wearer.model")
        {
            Usual = ["--source", "--source-seconds", "--strategy"],
        },
        ["locomode align"] = new("align mode.model new --out aligned.model"),
        ["locomode stream"] = new("stream mode.model --from serial:/dev/ttyACM0:115200"),
        ["locomode monitor"] = new($"monitor mode.model phase.model --from {Trial}"),
        ["locomode evaluate"] = new("evaluate mode.model new --report report.html", "evaluate decisions lab"),
        ["locomode gait"] = new("gait phase.model new --strides strides.csv"),
        ["locomode curve"] = new(BySeconds, ByPeople),
        ["locomode curve seconds"] = new(BySeconds)
        {
            Usual = ["--seconds", "--repeats", "--source", "--source-seconds", "--strategy"],
        },
        ["locomode curve people"] = new(ByPeople),
        ["locomode run"] = new("run sweep.yaml --out results"),
        ["locomode read"] = new("read lab --out frames"),
        ["locomode methods"] = new("methods tcn"),
    };

    /// <summary>Flags that come first among the command's own, even if other commands list them in a group.</summary>
    public string[] Usual { get; private init; } = [];

    /// <summary>By a flag's name, what to show in place of its own kind of value and description.</summary>
    public Dictionary<string, (string Kind, string Description)> Reworded { get; private init; } = [];

    /// <summary>The help for a command's full name, such as "locomode curve people".</summary>
    public static CommandHelp Of(string fullName) => ByCommand.GetValueOrDefault(fullName) ?? new CommandHelp();
}
