using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.WindowNetworks;
using Locomode.Stages;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>One strategy applied to one general model. It makes no judgement of the result.</summary>
/// <param name="General">The model to start from.</param>
/// <param name="Settings">Its settings, with the user's changes.</param>
/// <param name="Strategy">How to adapt it.</param>
/// <param name="Source">Other people's labelled recordings; there may be none.</param>
internal sealed record Adaptation(Model General, Settings Settings, Strategy Strategy, Recording[] Source)
{
    private readonly Lazy<TrainingSet?> _sourceTicks = new(() =>
        Source.Length == 0 ? null : TrainingSet.For(General, Source)
    );

    public static double LabelledS(IEnumerable<Recording> recordings) =>
        recordings.Sum(one =>
            one.PeriodS * Enumerable.Range(0, one.Rows).Count(row => one.IsIncluded(row) && one.HasTruth(row))
        );

    /// <summary>About this many seconds of the recordings, whole and at random, but with every label.</summary>
    public static Recording[] Draw(IReadOnlyList<Recording> recordings, double seconds, SeededRandom random)
    {
        HashSet<string?> labels = [null];
        List<Recording> drawn = [];
        foreach (var recording in random.Shuffled(recordings))
        {
            if (seconds > 0 || !labels.IsSupersetOf(recording.Labels))
            {
                drawn.Add(recording);
                labels.UnionWith(recording.Labels);
                seconds -= LabelledS([recording]);
            }
        }

        return [.. drawn];
    }

    /// <summary>The same, but a method that stops early does so on these recordings.</summary>
    public Adaptation StoppingOn(Recording[] validation)
    {
        var parts = General.Parts;
        return Settings.Method is WindowNetworkMethod method
            ? this with
            {
                Settings = new Settings(method.StoppingOn(Ticks), Settings.Values),
            }
            : this;

        IEnumerable<TickRun> Ticks(TrainingSet data) =>
            validation.SelectMany(one =>
                TickRun.From(one, parts.InputGuard(), data.TickRateHz, data.Outputs, parts.Intake())
            );
    }

    public Model Apply(IReadOnlyList<Recording> wearer, TrainingRun run)
    {
        var ticks = TrainingSet.For(General, wearer);
        int[] counts = ticks.LabelCounts();
        if (new LabelledTicks(ticks.Runs).Count == 0)
        {
            throw new InputException(
                "None of the wearer's labelled samples can be used. 'locomode predict' on them tells why."
            );
        }

        int[] reminders = Strategy == Strategy.Own ? [] : _sourceTicks.Value?.LabelCounts() ?? [];
        string[] absent =
        [
            .. General.Labels.Where((_, label) => counts[label] + reminders.ElementAtOrDefault(label) == 0),
        ];
        if (
            absent.Length > 0
            && !(Strategy.Trains is not null && Settings.Method is IFinetunable { KeepsAbsentLabels: true })
        )
        {
            throw new InputException(
                $"The data has no {Names.List(absent)}, which {Settings.Method.Name} with the strategy "
                    + $"{Strategy.Name} would "
                    + "forget. Record those too, or give --source recordings that have them and a "
                    + "strategy that uses them."
            );
        }

        if (Strategy.Trains is null)
        {
            return Trainer.Train(
                Strategy == Strategy.Own ? wearer : Supplemented(wearer),
                Settings,
                Rules.Of(General),
                run
            );
        }

        var job = new FinetuneJob(General.Parts.Pipeline.Stages, ticks, _sourceTicks.Value, Strategy.Trains);
        return new Model(
            General.Parts with
            {
                Pipeline = new Pipeline(((IFinetunable)Settings.Method).Finetune(job, Settings, run)),
            }
        );
    }

    private Recording[] Supplemented(IReadOnlyList<Recording> wearer) =>
        [
            .. Source,
            .. Enumerable
                .Repeat(wearer, FinetuneJob.Repeats(LabelledS(wearer), LabelledS(Source)))
                .SelectMany(copy => copy),
        ];
}
