using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;

namespace Locomode.Tests.Watching;

public class SharedWatchTests : Scratch
{
    private const string Brief = "watch=true watch_steps=20";

    private static readonly Recording[] Recordings = Lab.Recordings()[1..3];

    private string[] Stored => Directory.GetFiles(Folder, "*.watch", SearchOption.AllDirectories);

    [Fact]
    public void A_method_gets_the_same_model_with_anothers_watch_as_with_its_own()
    {
        Train("tcn", "steps=2");

        // Its clock is twice as fast as the default's. A new store stands for another process.
        var shared = Train("lda");

        Assert.Single(Stored);
        Assert.Equal(Lab.Bytes(Lab.Train(Recordings, "lda", Brief)), Lab.Bytes(shared));
    }

    [Fact]
    public void Other_people_channels_seeds_or_steps_get_a_watch_of_their_own()
    {
        Train("lda");
        Train("lda", recordings: Recordings[..1]);
        Train("lda", recordings: [.. Recordings.Select(one => one.WithChannels(one.Channels[..3]))]);
        Train("lda", seed: 2);
        Train("lda", "watch_steps=21");

        Assert.Equal(5, Stored.Length);
    }

    [Fact]
    public void A_damaged_watch_is_fitted_again()
    {
        var model = Train("lda");
        File.WriteAllBytes(Stored[0], File.ReadAllBytes(Stored[0])[..^9]);

        Assert.Equal(Lab.Bytes(model), Lab.Bytes(Train("lda")));
    }

    [Fact]
    public void A_sweep_fits_one_for_each_fold_and_keeps_them_when_it_grows()
    {
        SaveAll(Recordings, "lab");
        Run("[200, 300]");
        var written = Stored.ToDictionary(path => path, File.GetLastWriteTimeUtc);

        Run("[200, 300, 400]");

        Assert.Equal(2, written.Count);
        Assert.Equal(written, Stored.ToDictionary(path => path, File.GetLastWriteTimeUtc));

        void Run(string windows)
        {
            string sweep =
                $"data: lab\nmethod: lda\nset: {{max_windows: {windows}, watch_steps: 20, calibrate: false}}";
            Tool.Run("run", Write("e.yaml", sweep), "--out", At("out")).Succeeded();
        }
    }

    private Model Train(string method, string more = "", Recording[]? recordings = null, int seed = 1) =>
        Trainer.Train(
            recordings ?? Recordings,
            Lab.Settings(method, $"{Brief} {more}"),
            Rules.None,
            new TrainingRun { Seed = seed },
            new WatchStore(Folder)
        );
}
