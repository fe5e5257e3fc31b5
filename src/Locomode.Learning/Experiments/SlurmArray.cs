using System.Text.Json;
using Locomode.Data;
using Locomode.Data.Writing;

namespace Locomode.Learning.Experiments;

/// <summary>Runs jobs as a Slurm job array. The nodes must see the program, the data and the results' folder.</summary>
/// <param name="store">The experiment and its results.</param>
/// <param name="worker">The command that runs this experiment, to which a task adds its list and its number.</param>
/// <param name="options">The user's own options for sbatch.</param>
internal sealed class SlurmArray(ResultStore store, string[] worker, string[] options)
{
    // A controller serves everyone, so it is asked ever less often while the array runs.
    private const double FirstWaitS = 2;
    private const double LongestWaitS = 60;
    private const double WaitGrowth = 1.3;

    private readonly SlurmCluster _cluster = new(options);

    /// <summary>On a node: the jobs of one task. If the data or the program is not as it was, it refuses.</summary>
    public static List<Job> JobsOfTask(ResultStore store, string listPath, int task)
    {
        var entries = JsonSerializer.Deserialize<Entry[][]>(File.ReadAllText(listPath))![task];
        return entries.All(entry => store.Key(entry.Job) == entry.Key)
            ? [.. entries.Select(entry => entry.Job).Where(job => store.Stored(job) is not { Failure: null })]
            : throw new InputException(
                "The data, the experiment or the program has changed since these jobs were submitted."
            );
    }

    /// <summary>Submits the jobs and waits for the array to end. If it is stopped, the array is cancelled.</summary>
    public void Run(IReadOnlyList<Job> jobs, TrainingRun run, CancellationToken stop)
    {
        // Past the cluster's limit, each task takes several jobs.
        int tasks = Math.Min(jobs.Count, _cluster.ArrayLimit());
        string folder = Path.GetFullPath(Path.Combine(store.Folder, "slurm"));
        string stem = Path.Combine(folder, Guid.NewGuid().ToString("N")[..8]);
        var lists = jobs.Index().GroupBy(job => job.Index % tasks, job => new Entry(store.Key(job.Item), job.Item));
        WholeFile.WriteText($"{stem}.json", JsonSerializer.Serialize(lists.Select(list => list.ToArray())));
        WholeFile.WriteText(
            $"{stem}.sh",
            $"""
            #!/bin/sh
            cd {Shell.Quoted(Environment.CurrentDirectory)} || exit 1
            exec {string.Join(' ', worker.Select(Shell.Quoted))} --task-list {Shell.Quoted(
                $"{stem}.json"
            )} --task "$SLURM_ARRAY_TASK_ID"

            """
        );

        // Slurm reads a single percent sign in the path as a pattern.
        string logs = Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");
        var array = _cluster.Submit($"{stem}.sh", tasks, logs);
        string id = array.Id;
        for (double waitS = FirstWaitS; _cluster.IsQueued(array); waitS = Math.Min(WaitGrowth * waitS, LongestWaitS))
        {
            run.Report((double)jobs.Count(job => store.Stored(job) is not null) / jobs.Count);
            if (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(waitS)))
            {
                _cluster.Cancel(array);
                throw new InputException($"Stopped, and Slurm job {id} is cancelled. Run it again to go on from here.");
            }
        }

        if (jobs.Any(job => store.Stored(job) is null))
        {
            run.Warn($"some tasks of Slurm job {id} ended without a result; their logs are in {folder}");
        }
    }

    private sealed record Entry(string Key, Job Job);
}
