using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Simulation;
using Locomode.Data.Writing;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class DemoCommand
{
    private const string Simulated =
        "These scores are on simulated data. They show that the tool works, not how it does on people.";
    private const int People = 5;
    private const int Trials = 4;

    public static Command Create(Terminal terminal)
    {
        var output = Flags.Out(
            PathRole.OutputFolder,
            "DIR",
            "The folder to write to. [default: locomode-demo]",
            required: false
        );
        var command = new Command("demo", "Simulate a few people, train models of them, and score those.") { output };
        command.SetAction(parsed => Run(terminal, parsed.GetValue(output) ?? "locomode-demo"));
        return command;
    }

    private static void Run(Terminal terminal, string folder)
    {
        string lab = Path.Combine(folder, "lab");
        string newcomer = Path.Combine(folder, "new");
        string modeModel = Path.Combine(folder, "mode.model");
        string phaseModel = Path.Combine(folder, "phase.model");
        RefuseToReplace(modeModel);
        RefuseToReplace(phaseModel);
        string wholeModel = Path.Combine(folder, "controller.model");
        RefuseToReplace(wholeModel);
        string[] labFiles = [.. Enumerable.Range(1, People - 1).SelectMany(number => Simulate(number, lab))];
        string[] newFiles = Simulate(People, newcomer);
        terminal.Print(
            $"Simulated {People} people, two with a prosthetic leg: {People - 1} to train on in {lab}, "
                + $"and one in {newcomer}."
        );

        // These people vary their pace and their ramps, and their files have the numbers too.
        string whole = Path.Combine(folder, "controller");
        string[] wholeLab =
        [
            .. Enumerable.Range(1, People - 1).SelectMany(number => Simulate(number, Path.Combine(whole, "lab"), true)),
        ];
        string[] wholeNew = Simulate(People, Path.Combine(whole, "new"), withNumbers: true);
        var everything = OutputChoice.Of(["label", "phase"], "cycle", ["speed", "slope", "knee_angle+100ms"]);
        TrainAndScore(terminal, everything, wholeLab, wholeNew, wholeModel);
        TrainAndScore(terminal, OutputChoice.Of(["label"]), labFiles, newFiles, modeModel);
        TrainAndScore(terminal, OutputChoice.Of(["phase"]), labFiles, newFiles, phaseModel);
        terminal.Print(Simulated);
        terminal.Print("\nNext, try:");
        string[][] commands =
        [
            ["predict", wholeModel, wholeNew[0], "--reasons"],
            ["inspect", lab],
            ["predict", modeModel, newFiles[0], "--out", Path.Combine(folder, "decisions.csv")],
            ["evaluate", phaseModel, newcomer],
            ["crossval", lab, "--folds", "2"],
            ["personalize", modeModel, newFiles[0], newFiles[1], "--out", Path.Combine(folder, "fitted.model")],
            ["gait", phaseModel, newcomer],
            ["export", modeModel, "--format", "c", "--out", Path.Combine(folder, "c")],
            ["stream", modeModel, "<", newFiles[0]],
            ["monitor", modeModel, phaseModel, "--from", newFiles[0]],
        ];
        foreach (string[] words in commands)
        {
            var typed = words.Select(word => word == "<" ? word : Shell.AsTypedHere(word));
            terminal.Print($"  locomode {string.Join(' ', typed)}");
        }
    }

    private static void RefuseToReplace(string path)
    {
        string page = Path.ChangeExtension(path, "html");
        string? other =
            File.Exists(path) && !Model.Load(path).Parts.Provenance.Subjects.All(SimulatedPerson.IsName) ? path
            : File.Exists(page) && !File.ReadAllText(page).Contains(Simulated, StringComparison.Ordinal) ? page
            : null;
        if (other is not null)
        {
            throw new InputException($"{other} is not the demo's, and would be lost. Give another folder as --out.");
        }

        WriteCheck.Reserve(path);
        WriteCheck.Reserve(page);
    }

    private static string[] Simulate(int number, string folder, bool withNumbers = false)
    {
        var person = new SimulatedPerson(number, prosthetic: number is 2 or People);
        var circuits = Enumerable
            .Range(1, Trials)
            .Select(trial => Circuit.Simulate(person, trial, varied: withNumbers));
        return [.. circuits.Select(circuit => circuit.WriteUnder(folder, withNumbers))];
    }

    private static void TrainAndScore(
        Terminal terminal,
        OutputChoice[] outputs,
        string[] labFiles,
        string[] newFiles,
        string path
    )
    {
        string kind = Path.GetFileNameWithoutExtension(path);
        var options = new ReadOptions { Choices = new() { Outputs = outputs } };
        var recordings = DataSet.Load(labFiles, options, terminal.Warn);

        // Simulated people are easy, so fewer steps do.
        var settings = new Settings(MethodCatalogue.Default, [new("steps", "500"), new("watch_steps", "800")]);
        var model = terminal.WithProgress($"Training the {kind} model", new TrainingRun(), run =>
            Trainer.Train(recordings, settings, Rules.None, run)
        );
        var call = new CallRecord(CallRecord.ThisVersion, "demo", new Dictionary<string, string[]>(), "");
        model = model.MadeBy(call with { DataChecksum = DataChecksum.Of(recordings) });
        WholeFile.Write(path, stream => ModelWriter.Write(model.Parts, stream));

        var unseen = DataSet.Load(newFiles, options with { Needs = new() { Model = model } }, terminal.Warn);
        var report = new ScoreReport(unseen);
        var evaluation = Evaluation.Of(model, unseen, new TrainingRun(), report.See);
        var origin = new ResultOrigin(call with { DataChecksum = DataChecksum.Of(unseen) }) { Model = model };
        origin.On(report.OfModel(path, evaluation, [Simulated])).Save(Path.ChangeExtension(path, "html"));
        terminal.Print(
            $"{path}: {NumberText.Figure(evaluation.Pooled.Accuracy)}% of samples right "
                + "on the simulated person left out "
                + $"(see {Path.ChangeExtension(path, "html")})."
        );
        if (model.Parts.Outputs.HasSeveralColumns)
        {
            var scores = evaluation.Pooled;
            var labels = scores.Outputs.Select(one => $"{one.Name} {NumberText.Figure(one.Scores.Accuracy)}% right");
            var targets = scores.Tally.Targets.Select(one =>
                $"{one.Key} off by {OutputTables.Significant(one.Value.Rmse)}"
            );
            string cycle = $"cycle off by {NumberText.Figure(scores.CycleRmse)}%";
            terminal.Print($"  From the same network: {string.Join(", ", [.. labels, cycle, .. targets])}.");
        }
    }
}
