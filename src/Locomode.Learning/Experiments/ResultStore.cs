using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Learning.Fitting;

namespace Locomode.Learning.Experiments;

/// <summary>
/// An experiment with its data, and the folder of its jobs' results. A result's name is a hash of the job, the data's
/// content and the program, so one that is there is right, whoever wrote it and whenever.
/// </summary>
internal sealed class ResultStore
{
    private readonly List<Recording> _recordings;
    private readonly string _fingerprint;
    private readonly JobRunner _runner;

    public ResultStore(Experiment experiment, List<Recording> recordings, string folder)
    {
        Experiment = experiment;
        Folder = folder;
        _recordings = recordings;
        Trainer.Check(recordings, experiment.Rules);
        _fingerprint = Fingerprint();
        _runner = new JobRunner(experiment, recordings, Key, new WatchStore(Path.Combine(folder, "watches")));
    }

    public Experiment Experiment { get; }

    public string Folder { get; }

    public string[] Channels => _recordings[0].Channels;

    public List<Job> Jobs(IEnumerable<(string Name, string[] Channels)> channelSets)
    {
        Job[] combinations = [.. Experiment.Combinations(channelSets)];
        var folds = combinations
            .Select(job => job.Seed)
            .Distinct()
            .ToDictionary(
                seed => seed,
                seed =>
                    Experiment
                        .Protocol.Folds(_recordings, Experiment.Folds, seed)
                        .Select(fold => fold.Number)
                        .Distinct()
                        .Order()
                        .ToArray()
            );
        return [.. combinations.SelectMany(job => folds[job.Seed].Select(fold => job with { Fold = fold }))];
    }

    /// <summary>
    /// The name of a job's result. It is the same for two jobs that differ only in what they are called.
    /// </summary>
    public string Key(Job job)
    {
        var spelledOut = job with
        {
            ChannelSet = "",
            Set = new(job.ToSettings().Values.ToDictionary(), StringComparer.Ordinal),
        };
        return Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(_fingerprint + JsonSerializer.Serialize(spelledOut)))
        )[..32];
    }

    /// <summary>The job's result or last failure; null if it has left neither.</summary>
    public JobResult? Stored(Job job)
    {
        try
        {
            return
                JsonSerializer.Deserialize<JobResult>(File.ReadAllText(PathOf(job)))
                    is { Subjects: not null, Scores: not null } result
                ? result
                : null;
        }
        catch (Exception missing) when (missing is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>The jobs that are still to run, once each. A failed one is tried again.</summary>
    public List<Job> Pending(IEnumerable<Job> jobs)
    {
        List<Job> pending = [.. jobs.DistinctBy(Key).Where(job => Stored(job) is not { Failure: null })];
        pending.Select(PathOf).Where(File.Exists).ToList().ForEach(File.Delete);
        return pending;
    }

    /// <summary>Runs jobs side by side. Each stores its result or its failure as it ends.</summary>
    public void Run(IReadOnlyList<Job> jobs, TrainingRun run)
    {
        double[] done = new double[jobs.Count];
        run.ForEach(jobs.Count, index =>
        {
            var own = run with
            {
                Seed = jobs[index].Seed,
                Threads = Math.Max(1, run.Threads / jobs.Count),
                Report = share =>
                {
                    done[index] = share;
                    run.Report(done.Average());
                },
            };
            WholeFile.WriteText(PathOf(jobs[index]), JsonSerializer.Serialize(_runner.TryRun(jobs[index], own)));
            own.Report(1);
        });
    }

    private string PathOf(Job job) => Path.Combine(Folder, "jobs", $"{Key(job)}.json");

    // The samples as read, so that label files and a data set's choices count too; and the code, not just its number.
    private string Fingerprint()
    {
        byte[] rules = SHA256.HashData(Experiment.RulesPath is null ? [] : File.ReadAllBytes(Experiment.RulesPath));
        return $"{DataChecksum.Of(_recordings)} {Convert.ToHexString(rules)} {Experiment.Protocol.Name} "
            + $"{Experiment.Folds} {WatchStore.Program}";
    }
}
