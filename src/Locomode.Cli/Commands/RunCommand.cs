using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.DataSets;
using Locomode.Data.Writing;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Experiments;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Flags.Path("EXPERIMENT.yaml", "The experiment.");
        var output = Flags.Out(
            PathRole.OutputFolder,
            "DIR",
            "The folder for the results. Running again into it goes on from where it stopped."
        );
        var data = Flags.Input("--data", "DATA", "Recordings to use in place of the file's.");
        var set = Flags.Set();
        var threads = Flags.Threads();
        var slurm = Flags.Switch("--slurm", "Submit the jobs as a Slurm job array, and wait for it.");
        var sbatch = new Option<string[]>("--sbatch")
        {
            Description = "An option for sbatch, as in --sbatch=--time=30.",
            HelpName = "OPTION",
        };
        var taskList = new Option<string?>("--task-list") { Hidden = true }.As(PathRole.Input);
        var task = new Option<int>("--task") { Hidden = true };
        var command = new Command("run", "Run an experiment's sweep of settings.")
        {
            file,
            output,
            data,
            set,
            threads,
            slurm,
            sbatch,
            taskList,
            task,
        };
        var reading = new ReadFlags(command, choosesOutputs: true);
        command.SetAction(parsed =>
        {
            var experiment = new Experiment(parsed.GetRequiredValue(file), Flags.Pairs(parsed.GetValue(set)));
            var options = reading.Read(parsed);
            options = options with { Choices = options.Choices.Or(experiment.Reading) };
            var recordings = DataSet.Load(
                parsed.GetValue(data) is string path ? [path] : experiment.Data,
                options,
                terminal.Warn
            );
            if (experiment.FindsCycle)
            {
                recordings = CycleLabelling.ForLearning(recordings, experiment.CycleZero, CycleFlags.Telling(terminal));
                Array.ForEach(CycleLabelling.Cautions(recordings), terminal.Warn);
            }

            var store = new ResultStore(experiment, recordings, parsed.GetRequiredValue(output));
            var run = new TrainingRun
            {
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Warn = terminal.Warn,
            };
            if (parsed.GetValue(taskList) is string list)
            {
                store.Run(SlurmArray.JobsOfTask(store, list, parsed.GetValue(task)), run);
                return 0;
            }

            // A node runs this very call again, and the task's options then take over.
            string[] worker = [.. ThisProgram(), .. Environment.GetCommandLineArgs().Skip(1)];
            var cluster = parsed.GetValue(slurm)
                ? new SlurmArray(store, worker, [.. experiment.Sbatch, .. parsed.GetValue(sbatch) ?? []])
                : null;
            var call = GivenCall.Of(parsed, recordings);
            call = call with { Command = $"run {GivenCall.Described(experiment.Path)}" };
            return RunAll(terminal, store, call, jobs => Complete(terminal, store, cluster, jobs, run));
        });
        return command;
    }

    private static int RunAll(Terminal terminal, ResultStore store, CallRecord call, Action<List<Job>> complete)
    {
        string table = Path.Combine(store.Folder, "results.csv");
        string page = Path.Combine(store.Folder, "report.html");
        string record = Path.Combine(store.Folder, "provenance.json");
        WriteCheck.Reserve(record);
        WriteCheck.Reserve(table);
        WriteCheck.Reserve(page);
        WriteCheck.Folder(Path.Combine(store.Folder, "jobs"));
        SensorSelection? selection = null;
        ExperimentResults results;
        if (store.Experiment.Channels.Sensors(store.Channels) is { } sensors)
        {
            (selection, results) = SensorSelection.Run(store, sensors, complete);
        }
        else
        {
            var jobs = store.Jobs(store.Experiment.Channels.Sets(store.Channels));
            complete(jobs);
            results = new ExperimentResults(store, jobs);
        }

        var report = new ExperimentReport(store.Experiment, results, selection);
        WholeFile.WriteText(table, results.WriteCsv);
        var origin = new ResultOrigin(call with { Choices = WithSeeds(call, results) })
        {
            Settings = [.. results.Groups.Select(group => (group.Name, group.First.ToSettings().Values))],
        };
        WholeFile.WriteText(record, origin.Json().ToJsonString(JsonText.Options));
        origin.On(report.Page()).Save(page);
        terminal.PrintTables(report.Tables);
        report.Sentences.Append(store.Experiment.Protocol.Caution).OfType<string>().ToList().ForEach(terminal.Print);
        terminal.Print($"Wrote {table} and {page}.");
        results.Failures.ForEach(failure => terminal.Note($"error: {failure}"));
        return results.Failures.Count == 0 ? 0 : ExitCode.Failed;
    }

    private static Dictionary<string, string[]> WithSeeds(CallRecord call, ExperimentResults results) =>
        new(call.Choices) { ["seed"] = [.. results.Jobs.Select(job => $"{job.Seed}").Distinct()] };

    private static void Complete(
        Terminal terminal,
        ResultStore store,
        SlurmArray? cluster,
        List<Job> jobs,
        TrainingRun run
    )
    {
        var pending = store.Pending(jobs);
        terminal.WithProgress(
            $"Running {NumberText.Count(pending.Count, "job")}; {jobs.Count - pending.Count} already done",
            run,
            shown =>
            {
                if (cluster is not null && pending.Count > 0)
                {
                    cluster.Run(pending, shown, terminal.StopGently());
                }
                else
                {
                    store.Run(pending, shown);
                }

                return pending.Count;
            }
        );
    }

    private static string[] ThisProgram() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "locomode.dll")]
            : [Environment.ProcessPath!];
}
