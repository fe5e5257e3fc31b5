using Locomode.Learning.Examples;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>A detector's outputs on the labelled ticks of some runs, on which any limit can then be tried.</summary>
internal sealed class DetectorTrace
{
    // Halving the range so many times leaves a limit within a hundredth of a spread.
    private const int Bisections = 10;

    private readonly Detector _detector;
    private readonly double _tickRateHz;
    private readonly float[][] _outputs;

    public DetectorTrace(Detector detector, TrainingSet data, TrainingRun run)
    {
        _detector = detector;
        _tickRateHz = data.TickRateHz;
        _outputs = run.Map(data.Runs.Length, index => Outputs(data.Runs[index]));
    }

    /// <summary>
    /// The share on which the input is called unfamiliar, with the limit loosened by so many spreads.
    /// </summary>
    public double FlaggedShare(double spreads = 0)
    {
        var watch = new FamiliarityWatch(_detector.Loosened(spreads), _tickRateHz, 0);
        long flagged = 0;
        foreach (float[] outputs in _outputs)
        {
            watch.Reset();
            foreach (float output in outputs)
            {
                watch.Weigh(output);
                flagged += watch.Unfamiliar ? 1 : 0;
            }
        }

        return (double)flagged / Math.Max(1, _outputs.Sum(outputs => (long)outputs.Length));
    }

    /// <summary>
    /// The fewest spreads, within a range, by which the limit must be loosened to flag at most a share.
    /// </summary>
    public double SpreadsFor(double share, double least, double most)
    {
        for (int round = 0; round < Bisections; round++)
        {
            double middle = (least + most) / 2;
            (least, most) = FlaggedShare(middle) > share ? (middle, most) : (least, middle);
        }

        return most;
    }

    private float[] Outputs(TickRun run)
    {
        var runner = new PipelineRunner(_detector.Pipeline);
        List<float> outputs = [];
        int given = 0;
        for (int tick = 0; tick < run.Ticks; tick++)
        {
            if (runner.Step(run.Tick(tick)) && ++given > _detector.SettlingOutputs && run.Teaches(tick))
            {
                outputs.Add(runner.Output[0]);
            }
        }

        return [.. outputs];
    }
}
