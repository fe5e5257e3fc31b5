using Locomode.Data;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Live.Labelling;

/// <summary>A stretch in which a recording's labels and a model's mostly differ.</summary>
internal sealed record Disagreement(
    string Recording,
    double Start,
    double End,
    string Label,
    string Suggested,
    double Seconds
);

/// <summary>What a model would label each recording. None of it is saved until it is accepted.</summary>
/// <param name="store">The recordings and their labels so far.</param>
/// <param name="given">The user's model; null to train a quick one on those labels.</param>
internal sealed class Suggestions(LabelStore store, Model? given)
{
    // A few seconds of training. It need not be good, only worth correcting.
    private const string QuickSettings = "steps=400 width=16 calibrate=false watch=false";

    // Less than this is a boundary that is a little early or late.
    private const double LeastDisagreementS = 0.5;
    private const int MostDisagreements = 50;

    private readonly Lock _making = new();
    private Dictionary<Sheet, LabelSpan[]> _made = [];

    public bool HasModel => given is not null;

    /// <summary>Those of the user's model.</summary>
    public string[] Labels => given is null ? [] : OutputFor(given, store.Sheets[0].Column).Labels;

    public bool AreMade => _made.Count > 0;

    public LabelSpan[] For(Sheet sheet) => _made.GetValueOrDefault(sheet, []);

    public void Make()
    {
        lock (_making)
        {
            var run = new TrainingRun();
            var sheets = given is null ? store.Kept : store.Sheets;
            var models = given is null ? QuickModels(sheets, run) : Array.ConvertAll(sheets, _ => given);
            _made = sheets.Zip(run.Map(sheets.Length, at => Suggest(sheets[at], models[at]))).ToDictionary();
        }
    }

    /// <summary>The longest first, against the labels as they are now.</summary>
    public Disagreement[] Disagreements() =>
        [.. store.Kept.SelectMany(DisagreementsIn).OrderByDescending(one => one.Seconds).Take(MostDisagreements)];

    private static LabelOutput OutputFor(Model model, string column) =>
        model.Parts.Outputs.Labels.FirstOrDefault(
            one => Names.Comparer.Equals(one.Name, column),
            model.Parts.Outputs.Leading
        );

    private static LabelSpan[] Suggest(Sheet sheet, Model model)
    {
        var recording = sheet.Recording.WithChannels([.. model.Channels]);
        var output = OutputFor(model, sheet.Column);

        // Only a model's leading labels can be decided by looking ahead.
        var decisions = ReferenceEquals(output, model.Parts.Outputs.Leading)
            ? Array.ConvertAll(new OfflinePath(model, recording).BestPath(), full => full.Main)
            : Playback.Of(model, recording).Of(output).Decisions;
        return sheet.ModelSpans([
            .. decisions.Select(one => one.Reason <= DecisionReason.LowConfidence ? one.Label : null),
        ]);
    }

    // A model would repeat a mistake that it was taught. So where the labels allow it, each half of the labelled
    // people, or of one person's recordings, is judged by a model of the other half.
    private Model[] QuickModels(Sheet[] sheets, TrainingRun run)
    {
        string[] channels = Array.ConvertAll(sheets, sheet => sheet.Recording).SharedChannels();
        var labelled = sheets
            .Where(sheet => store.SpansOf(sheet).Length > 0)
            .ToDictionary(sheet => sheet, sheet => sheet.LabelledWith(store.SpansOf(sheet)).WithChannels(channels));
        int LabelsIn(IEnumerable<Sheet> some) => some.Select(sheet => labelled[sheet]).IncludedLabels().Count();
        int labels = LabelsIn(labelled.Keys);
        if (labels < 2)
        {
            throw new InputException("Label a few seconds each of two labels or more first, or start with --model.");
        }

        bool byPerson = labelled.Values.Subjects().Length > 1;
        var groups = labelled.Keys.GroupBy(sheet => byPerson ? sheet.Recording.Subject : sheet.Key).ToList();
        Sheet[] Half(int half) => [.. groups.Where((_, at) => at % 2 == half).SelectMany(own => own)];
        Sheet[][] halves = [Half(0), Half(1)];
        bool canHoldOut = halves.All(half => LabelsIn(half) == labels);

        var ofAll = new Lazy<Model>(() => Train(labelled.Keys));
        Model[] ofHalves = canHoldOut ? Array.ConvertAll(halves, Train) : [];
        return Array.ConvertAll(sheets, sheet =>
            canHoldOut && labelled.ContainsKey(sheet) ? ofHalves[halves[0].Contains(sheet) ? 1 : 0] : ofAll.Value
        );

        Model Train(IEnumerable<Sheet> some)
        {
            var pairs = QuickSettings
                .Split(' ')
                .Select(pair => KeyValuePair.Create(pair.Split('=')[0], pair.Split('=')[1]));
            var settings = new Settings(MethodCatalogue.Find(null), pairs);
            return Trainer.Train([.. some.Select(sheet => labelled[sheet])], settings, Rules.None, run);
        }
    }

    // A stretch lasts for as long as more of it differs than agrees, and ends where it differs by most. So the
    // brief agreements of phases that are out of step do not cut it up.
    private IEnumerable<Disagreement> DisagreementsIn(Sheet sheet)
    {
        string?[] labels = LabelSpan.Spread(store.SpansOf(sheet), sheet.ClockS);
        string?[] suggested = LabelSpan.Spread(For(sheet), sheet.ClockS);
        bool Differs(int row) =>
            labels[row] is not null
            && suggested[row] is not null
            && !Names.Comparer.Equals(labels[row], suggested[row]);
        for (int start = 0; start < labels.Length; start++)
        {
            int lead = 0;
            int bestLead = 0;
            int last = start;
            for (int row = start; row < labels.Length && (lead > 0 || row == start); row++)
            {
                lead += Differs(row) ? 1 : -1;
                if (lead > bestLead)
                {
                    bestLead = lead;
                    last = row;
                }
            }

            double seconds = bestLead * sheet.Recording.PeriodS;
            if (seconds >= LeastDisagreementS)
            {
                var rows = Enumerable.Range(start, last + 1 - start).Where(Differs);
                var (label, other) = rows.CountBy(row => (labels[row]!, suggested[row]!)).MaxBy(pair => pair.Value).Key;
                yield return new(
                    sheet.Key,
                    sheet.ClockS[start],
                    sheet.ClockS[last] + sheet.Recording.PeriodS,
                    label,
                    other,
                    seconds
                );
            }

            start = last;
        }
    }
}
