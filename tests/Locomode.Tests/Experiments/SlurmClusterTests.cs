using Locomode.Learning.Experiments;

namespace Locomode.Tests.Experiments;

/// <summary>
/// What needs a second cluster, and so an accounting database, against answers as the manual gives them.
/// </summary>
public class SlurmClusterTests
{
    private readonly List<string> _calls = [];

    [Fact]
    public void A_job_on_another_cluster_is_followed_and_cancelled_there()
    {
        var cluster = Answering(["-M", "far"], "42;far\n", "CLUSTER: far\n42_[1-3]\n", "CLUSTER: far\n", "");

        var job = cluster.Submit("job.sh", 4, "logs");

        Assert.Equal([true, false], [cluster.IsQueued(job), cluster.IsQueued(job)]);
        cluster.Cancel(job);
        Assert.StartsWith("squeue --clusters=far ", _calls[1], StringComparison.Ordinal);
        Assert.Equal("scancel --clusters=far 42", _calls[^1]);
    }

    [Fact]
    public void The_array_limit_is_the_least_of_each_clusters_two()
    {
        var cluster = Answering(
            ["--clusters=near,far"],
            "MaxArraySize            = 1001\n",
            "MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=300\n"
        );

        Assert.Equal(300, cluster.ArrayLimit());
        Assert.Equal("scontrol --clusters=far show config", _calls[^1]);
    }

    [Theory]
    [InlineData("--array=%4", "--array=0-9%4")]
    [InlineData("-a0-99%2", "--array=0-9%2")]
    [InlineData("--account=gait", "--array=0-9")]
    public void The_users_throttle_is_kept(string option, string expected)
    {
        Answering([option], "7\n").Submit("job.sh", 10, "logs");

        Assert.Equal(expected, _calls[0].Split(' ').Last(word => word.StartsWith("--array", StringComparison.Ordinal)));
    }

    private SlurmCluster Answering(string[] options, params string[] answers) =>
        new(options, (program, arguments) =>
        {
            _calls.Add(string.Join(' ', [program, .. arguments]));
            return answers[_calls.Count - 1];
        });
}
