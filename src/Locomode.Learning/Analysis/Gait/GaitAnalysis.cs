using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Analysis.Gait;

/// <summary>Gait parameters of some strides. A figure with no stride to measure is null.</summary>
/// <param name="Phases">From initial contact.</param>
/// <param name="Recordings">The recordings, labelled with the model's decisions.</param>
/// <param name="Strides">The strides of steady walking.</param>
/// <param name="PassedOver">How many others there were.</param>
/// <param name="Lost">About how many of those fell in faults, gaps or unfamiliar input.</param>
internal sealed record GaitAnalysis(string[] Phases, Recording[] Recordings, Stride[] Strides, int PassedOver, int Lost)
{
    // With more left out than this, the strides that remain may not speak for the walk.
    private const double TellingShare = 0.2;

    /// <summary>One for each person of whose strides many were left out.</summary>
    public IEnumerable<string> Warnings =>
        from person in BySubject
        let own = person.Analysis
        let all = own.Strides.Length + own.PassedOver
        where own.PassedOver > 1 && own.PassedOver > TellingShare * all
        select $"{person.Subject}: {own.PassedOver} of {all} strides were left out, {own.Lost} of them lost to "
            + "faults or unfamiliar input, so the figures may not stand for the whole walk";

    public double? StrideTimeS => Quantile.Median(Strides.Select(stride => stride.DurationS));

    public double? StrideTimeDeviationS => Evaluation.Deviation(Strides.Select(stride => (double?)stride.DurationS));

    /// <summary>The deviation as a percentage of the mean.</summary>
    public double? StrideTimeVariation =>
        100 * StrideTimeDeviationS / Strides.Average(stride => (double?)stride.DurationS);

    public double? CadenceStepsPerMin => 120 / StrideTimeS;

    public IEnumerable<(string Subject, GaitAnalysis Analysis)> BySubject =>
        Recordings
            .Subjects()
            .Select(subject => (subject, Of(Phases, [.. Recordings.Where(one => one.Subject == subject)])));

    /// <summary>From a phase model's live decisions, which an observer is shown on any thread.</summary>
    public static GaitAnalysis Of(Model model, IEnumerable<Recording> recordings, Action<Playback>? observe = null)
    {
        return Of(model.Parts.Outputs.Phases!.Loop, [.. recordings.AsParallel().AsOrdered().Select(Decided)]);

        Recording Decided(Recording recording)
        {
            var playback = Playback.Of(model, recording);
            observe?.Invoke(playback);
            var decisions = playback.OfPhases()!.Decisions;

            // The model's first warm-up is no fault of the input, and loses nothing that could have been had.
            int warm = decisions.TakeWhile(one => one.Reason == DecisionReason.Warmup).Count();
            return recording with
            {
                Labels = [.. decisions.Select(one => one.Reason <= DecisionReason.LowConfidence ? one.Label : null)],
                Included = [.. decisions.Select((one, row) => row >= warm && one.Reason != DecisionReason.Still)],
            };
        }
    }

    public static GaitAnalysis Of(string[] phases, Recording[] labelled)
    {
        var found = labelled.Select(recording => StrideFinder.In(recording, phases)).ToList();
        return new GaitAnalysis(
            phases,
            labelled,
            [.. found.SelectMany(one => one.Steady)],
            found.Sum(one => one.Irregular + one.Lost),
            found.Sum(one => one.Lost)
        );
    }

    /// <summary>The phase's mean percentage of a stride.</summary>
    public double? Share(int phase) =>
        Strides.Average(stride => (double?)(100 * stride.PhaseS(phase) / stride.DurationS));

    /// <summary>
    /// A channel's mean and, averaged over strides, its peak within a phase: for a socket, the pressure there.
    /// </summary>
    public (double? Mean, double? Peak) Level(int channel, int phase)
    {
        var values = Strides
            .Select(stride =>
                Enumerable
                    .Range(stride.Events[phase], stride.Events[phase + 1] - stride.Events[phase])
                    .Select(row => stride.Recording.Sample(row)[channel])
                    .Where(float.IsFinite)
                    .Select(value => (double?)value)
                    .ToArray()
            )
            .ToList();
        return (values.SelectMany(stride => stride).Average(), values.Average(stride => stride.Max()));
    }

    /// <summary>
    /// For each parameter, this side's, the other's, and their difference as a percentage of their mean.
    /// </summary>
    public IEnumerable<(string Name, double? This, double? Other, double? Index)> Symmetry(GaitAnalysis other)
    {
        IEnumerable<(string Name, double? This, double? Other)> pairs =
        [
            ("stride_time_s", StrideTimeS, other.StrideTimeS),
            ("step_time_s", StepTimeS(other), other.StepTimeS(this)),
            .. Phases
                .Index()
                .Where(phase => other.Phases.Contains(phase.Item))
                .Select(phase =>
                    ($"{phase.Item}_share", Share(phase.Index), other.Share(Array.IndexOf(other.Phases, phase.Item)))
                ),
        ];
        return pairs.Select(pair =>
            (pair.Name, pair.This, pair.Other, 200 * (pair.This - pair.Other) / (pair.This + pair.Other))
        );
    }

    /// <summary>A row for each stride, with the time of each event on the recording's clock.</summary>
    public void WriteStrides(TextWriter writer)
    {
        writer.WriteLine(
            CsvText.Line(["subject", "file", "stride_time_s", .. Phases.Select(phase => $"{phase}_start_s"), "end_s"])
        );
        foreach (var stride in Strides)
        {
            var times = stride
                .Events.Select(row => stride.Recording.TimesS[row])
                .Prepend(Math.Round(stride.DurationS, 6));
            writer.WriteLine(
                CsvText.Line([
                    stride.Recording.Subject,
                    stride.Recording.Place,
                    .. times.Select(time => time.ToString(CultureInfo.InvariantCulture)),
                ])
            );
        }
    }

    // From the other foot's initial contact to this one's.
    private double? StepTimeS(GaitAnalysis other)
    {
        var contacts = Strides.ToLookup(stride => stride.Recording.Place, stride => stride.StartS);
        return Quantile.Median(
            other.Strides.SelectMany(stride =>
                contacts[stride.Recording.Place]
                    .Select(contactS => contactS - stride.StartS)
                    .Where(stepS => stepS > 0 && stepS < stride.DurationS)
            )
        );
    }
}
