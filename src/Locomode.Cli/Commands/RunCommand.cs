using System.CommandLine;
using Locomode.Data;
using Locomode.Data.Writing;
using Locomode.Learning.Experiments;
using Locomode.Learning.Training;
using Locomode.Reports;

namespace Locomode.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Flags.Path("EXPERIMENT.yaml", "The experiment.");
        var output = Flags.Out(
            "DIR",
            "The folder for the results. Running again into it goes on from where it stopped."
        );
        var data = Flags.Text("--data", "DATA", "Recordings to use in place of the file's.");
        var set = Flags.Set();
        var threads = Flags.Threads();
        var slurm = Flags.Switch("--slurm", "Submit the jobs as a Slurm job array, and wait for it.");
        var sbatch = new Option<string[]>("--sbatch")
        {
            Description = "An option for sbatch, as in --sbatch=--time=30.",
            HelpName = "OPTION",
        };
        var taskList = new Option<string?>("--task-list") { Hidden = true };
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
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var experiment = new Experiment(parsed.GetRequiredValue(file), Flags.Pairs(parsed.GetValue(set)));
            var options = reading.Read(parsed);
            options = options with
            {
                LabelColumn = options.LabelColumn ?? experiment.Reading.LabelColumn,
                TimeColumn = options.TimeColumn ?? experiment.Reading.TimeColumn,
                RateHz = options.RateHz ?? experiment.Reading.RateHz,
            };
            var recordings = DataSet.Load(
                parsed.GetValue(data) is string path ? [path] : experiment.Data,
                options,
                terminal.Warn
            );
            var bench = new Workbench(experiment, recordings, parsed.GetRequiredValue(output));
            var run = new TrainingRun
            {
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Warn = terminal.Warn,
            };
            if (parsed.GetValue(taskList) is string list)
            {
                bench.Run(SlurmArray.JobsOfTask(bench, list, parsed.GetValue(task)), run);
                return 0;
            }

            // A node runs this very call again, and the task's options then take over.
            string[] worker = [.. ThisProgram(), .. Environment.GetCommandLineArgs().Skip(1)];
            var cluster = parsed.GetValue(slurm)
                ? new SlurmArray(bench, worker, [.. experiment.Sbatch, .. parsed.GetValue(sbatch) ?? []])
                : null;
            return RunAll(terminal, bench, jobs => Complete(terminal, bench, cluster, jobs, run));
        });
        return command;
    }

    private static int RunAll(Terminal terminal, Workbench bench, Action<List<Job>> complete)
    {
        string table = Path.Combine(bench.Folder, "results.csv");
        string page = Path.Combine(bench.Folder, "report.html");
        WholeFile.CheckWritable(table);
        SensorSelection? selection = null;
        ExperimentResults results;
        if (bench.Experiment.Channels.Sensors(bench.Channels) is { } sensors)
        {
            (selection, results) = SensorSelection.Run(bench, sensors, complete);
        }
        else
        {
            var jobs = bench.Jobs(bench.Experiment.Channels.Sets(bench.Channels));
            complete(jobs);
            results = new ExperimentResults(bench, jobs);
        }

        var report = new ExperimentReport(bench.Experiment, results, selection);
        WholeFile.WriteText(table, results.WriteCsv);
        report.Page().Save(page);
        terminal.PrintTables(report.Tables);
        report.Sentences.Append(bench.Experiment.Protocol.Caution).OfType<string>().ToList().ForEach(terminal.Print);
        terminal.Print($"Wrote {table} and {page}.");
        results.Failures.ForEach(failure => terminal.Note($"error: {failure}"));
        return results.Failures.Count == 0 ? 0 : CommandLine.Failed;
    }

    private static void Complete(
        Terminal terminal,
        Workbench bench,
        SlurmArray? cluster,
        List<Job> jobs,
        TrainingRun run
    )
    {
        var pending = bench.Pending(jobs);
        terminal.WithProgress(
            $"Running {Words.Count(pending.Count, "job")}; {jobs.Count - pending.Count} already done",
            run,
            shown =>
            {
                if (cluster is not null && pending.Count > 0)
                {
                    cluster.Run(pending, shown, terminal.StopGently());
                }
                else
                {
                    bench.Run(pending, shown);
                }

                return pending.Count;
            }
        );
    }

    private static string[] ThisProgram() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(RunCommand).Assembly.Location]
            : [Environment.ProcessPath!];
}
