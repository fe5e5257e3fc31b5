using Locomode.Storage;
using Locomode.Watching;

namespace Locomode.Tests.Watching;

public class WeighingTests
{
    private static readonly Detector Prompt = Lab.WatchedModes.Parts.Detectors[0];

    // Each output is a twentieth of the patient memory, and a tenth of the prompt one.
    [Theory]
    [InlineData(0.8f, 1, 0.5f, 22)]
    [InlineData(0.8f, 1, 100, 14)]
    [InlineData(0.4f, 8, 0.5f, 11)]
    [InlineData(0.4f, 8, 100, 2)]
    [InlineData(0.4f, 8, float.NaN, 2)]
    public void The_further_beyond_its_limit_the_sooner_up_to_a_bound(float memoryS, float most, float beyond, int after)
    {
        var watch = AtEase(new Weighing(memoryS, most));

        Assert.Equal(after, OutputsUntil(watch, beyond, unfamiliar: true));
    }

    [Fact]
    public void One_wild_output_is_not_enough()
    {
        var watch = AtEase(Prompt.Weighing);

        watch.Weigh(float.MaxValue);

        Assert.False(watch.Unfamiliar);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Recovery_takes_no_longer_after_stranger_input(float beyond)
    {
        var watch = AtEase(Prompt.Weighing);
        Hold(watch, beyond);

        Assert.Equal(10, OutputsUntil(watch, -1, unfamiliar: false));
    }

    [Fact]
    public void It_is_stored_in_a_format_that_older_releases_refuse()
    {
        var parts = Lab.WatchedModes.Parts with { Detectors = [Prompt] };

        var loaded = Model.Load(new MemoryStream(Lab.Bytes(new Model(parts))));

        Assert.NotEqual(Weighing.Patient, Prompt.Weighing);
        Assert.Equal(Prompt.Weighing, loaded.Parts.Detectors[0].Weighing);
        Assert.Equal(5, ModelWriter.VersionOf(parts));
    }

    private static FamiliarityWatch AtEase(Weighing weighing)
    {
        var detector = Prompt with { Limit = 0, Spread = 1, Weighing = weighing };
        var watch = new FamiliarityWatch(detector, 25.0 * detector.Pipeline.Hop, 0);
        Hold(watch, -1);
        return watch;
    }

    private static void Hold(FamiliarityWatch watch, float output)
    {
        for (int count = 0; count < 500; count++)
        {
            watch.Weigh(output);
        }
    }

    private static int OutputsUntil(FamiliarityWatch watch, float output, bool unfamiliar) =>
        Enumerable
            .Range(1, 500)
            .First(_ =>
            {
                watch.Weigh(output);
                return watch.Unfamiliar == unfamiliar;
            });
}
