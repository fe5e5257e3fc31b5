using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Locomode.Data;

namespace Locomode.Learning.Experiments;

/// <summary>A submitted array. A number is a job's only on its own cluster, which is null for the local one.</summary>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    /// <summary>The option that makes a command ask that cluster.</summary>
    public string[] OnItsCluster => Cluster is null ? [] : [$"--clusters={Cluster}"];
}

/// <summary>Slurm's commands.</summary>
/// <param name="options">The user's own options for sbatch.</param>
/// <param name="call">Runs a program, and returns what it printed.</param>
internal sealed partial class SlurmCluster(string[] options, Func<string, string[], string> call)
{
    private const int UsualArrayLimit = 1001;

    public SlurmCluster(string[] options)
        : this(options, Call) { }

    /// <summary>The most tasks that every cluster the array may go to takes in one.</summary>
    public int ArrayLimit()
    {
        string[] clusters = ValueOf("--clusters", "-M")?.Split(',') ?? [];
        string[][] asked = clusters is [] or ["all"]
            ?
            [
                [],
            ]
            : [.. clusters.Select(name => new[] { $"--clusters={name}" })];
        return asked
            .SelectMany(where => Limit().Matches(call("scontrol", [.. where, "show", "config"])))
            .Select(match => Math.Max(1, int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)))
            .DefaultIfEmpty(UsualArrayLimit)
            .Min();
    }

    /// <summary>Of an --array among the user's options only the throttle, as in %4, is kept.</summary>
    public SlurmJob Submit(string script, int tasks, string logs)
    {
        string throttle = ValueOf("--array", "-a")?.Split('%') is [_, var most] ? $"%{most}" : "";
        string[] own = ["--parsable", $"--array=0-{tasks - 1}{throttle}", $"--output={logs}", script];

        // A site's filter may print its own lines first.
        string[] parts = call("sbatch", ["--job-name=locomode", .. options, .. own]).Trim().Split('\n')[^1].Split(';');
        return new SlurmJob(parts[0], parts.ElementAtOrDefault(1));
    }

    public bool IsQueued(SlurmJob job)
    {
        try
        {
            // With --clusters, a line that names the cluster comes even when no job does.
            return call("squeue", [.. job.OnItsCluster, "--noheader", "--format=%i", $"--jobs={job.Id}"])
                .Split('\n', StringSplitOptions.TrimEntries)
                .Any(line => line.StartsWith(job.Id, StringComparison.Ordinal));
        }
        catch (InputException failure)
        {
            // A job that ended long ago is forgotten. Anything else is a busy controller, worth asking again.
            return !failure.Message.Contains("Invalid job id", StringComparison.Ordinal);
        }
    }

    public void Cancel(SlurmJob job) => call("scancel", [.. job.OnItsCluster, job.Id]);

    // The last one counts, in any of the spellings --name=VALUE, --name VALUE, -nVALUE and -n VALUE.
    private string? ValueOf(string name, string letter) =>
        options
            .Select(
                (option, at) =>
                    option == name || option == letter ? options.ElementAtOrDefault(at + 1)
                    : option.StartsWith($"{name}=", StringComparison.Ordinal) ? option[(name.Length + 1)..]
                    : option.StartsWith(letter, StringComparison.Ordinal) ? option[letter.Length..]
                    : null
            )
            .LastOrDefault(value => value is not null);

    private static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These filter and reshape what the two programs see, so a queued array could seem ended, or go uncancelled.
        start
            .Environment.Keys.Where(name => OwnDefaults().IsMatch(name))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new InputException($"{program} failed: {error.Result.Trim().Split('\n')[0]}");
        }
        catch (Win32Exception missing)
        {
            throw new InputException(
                $"{program} was not found. Run --slurm on a machine that can submit Slurm jobs.",
                missing
            );
        }
    }

    [GeneratedRegex("^(SQUEUE|SCANCEL)_")]
    private static partial Regex OwnDefaults();

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex Limit();
}
