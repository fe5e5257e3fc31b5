using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Decoding;

namespace Locomode.Learning.Examples;

/// <summary>
/// The user's rules: which changes of label can happen, and whether the labels are a stride's phases.
/// </summary>
internal sealed record Rules
{
    public static Rules None { get; } = new();

    private Change[] Forbid { get; init; } = [];

    private Change[] Allow { get; init; } = [];

    /// <summary>The phases in order; empty if the labels are modes; null if that is left to the data.</summary>
    private string[]? Phases { get; init; }

    /// <summary>The phases in which a mode may change; empty for any.</summary>
    private string[] ChangePhases { get; init; } = [];

    /// <summary>How much worse than usual it is to take the first for the second. The last that fits counts.</summary>
    private (Change Error, double Cost)[] Costly { get; init; } = [];

    private string? StepEvent { get; init; }

    /// <summary>Each label that the file names, with its place there.</summary>
    private (YamlValue Place, string Label)[] Mentions { get; init; } = [];

    public static Rules Load(string path)
    {
        var root = YamlValue.Load(path);
        if (!root.IsMap)
        {
            throw root.Error(
                "rules are YAML, such as 'forbid: [sit -> stair_up]', with the keys forbid, allow, costs, loop."
            );
        }

        var fields = root.Fields("forbid", "allow", "costs", "loop", "mode_changes_in", "step_event");
        YamlValue[] changePhases = fields.GetValueOrDefault("mode_changes_in")?.Items ?? [];
        YamlValue[] stepEvent = fields.TryGetValue("step_event", out var named) ? [named] : [];
        var forbid = Changes(fields.GetValueOrDefault("forbid"));
        var allow = Changes(fields.GetValueOrDefault("allow"));
        var costs = (fields.GetValueOrDefault("costs")?.Pairs ?? []).Select(CostOf).ToList();
        var loop = fields.GetValueOrDefault("loop");
        YamlValue[]? phases = loop is { IsList: false, Text: "none" } ? [] : loop?.Items;
        return new Rules
        {
            Forbid = [.. forbid.Select(rule => rule.Change)],
            Allow = [.. allow.Select(rule => rule.Change)],
            Costly = [.. costs.Select(rule => (rule.Error, rule.Cost))],
            Phases = phases?.Select(phase => phase.Text).ToArray(),
            ChangePhases = [.. changePhases.Select(phase => phase.Text)],
            StepEvent = stepEvent.FirstOrDefault()?.Text,
            Mentions =
            [
                .. forbid
                    .Concat(allow)
                    .Concat(costs.Select(rule => (rule.Place, Change: rule.Error)))
                    .SelectMany(rule => new[] { (rule.Place, rule.Change.From), (rule.Place, rule.Change.To) }),
                .. (phases ?? []).Concat(changePhases).Concat(stepEvent).Select(phase => (phase, phase.Text)),
            ],
        };
    }

    /// <summary>The rules that a model keeps, for training another in its place.</summary>
    public static Rules Of(Model model) =>
        new()
        {
            Forbid =
            [
                .. model.Parts.Outputs.Labels.SelectMany(output =>
                    Pairs(output.Labels).Where((_, pair) => output.Decoder.Forbidden[pair])
                ),
            ],
            Costly =
            [
                .. model.Parts.Outputs.Labels.SelectMany(output =>
                    Pairs(output.Labels).Zip(output.Decoder.Costs, (error, cost) => (error, (double)cost))
                ),
            ],
            Phases = model.Parts.Outputs.Phases?.Loop ?? [],
            ChangePhases = model.Parts.Outputs.Phases?.ModeChangesIn ?? [],
            StepEvent = model.Parts.Outputs.Phases?.StepEvent is { Length: > 0 } named ? named : null,
        };

    /// <summary>The rules that are about one of a model's several columns of labels.</summary>
    public Rules About(string[] labels)
    {
        bool Has(string pattern) => labels.Any(label => Matches(label, pattern));
        return this with
        {
            Forbid = [.. Forbid.Where(change => Has(change.From) && Has(change.To))],
            Allow = [.. Allow.Where(change => Has(change.From) && Has(change.To))],
            Phases = Phases is null or [] || Phases.Any(Has) ? Phases : null,
        };
    }

    /// <summary>The outputs with the rules about steps, which are kept with the phases.</summary>
    public OutputList WithSteps(OutputList outputs)
    {
        string[] named = [.. ChangePhases, .. StepEvent is null ? [] : new[] { StepEvent }];
        string[] phases = outputs.Phases?.Labels ?? [];
        if (named.Length > 0 && (phases is [] || outputs.Labels.All(output => output.IsPhases)))
        {
            throw new InputException(
                "The rules 'mode_changes_in' and 'step_event' need modes and phases in one model, each a --label."
            );
        }

        if (named.FirstOrDefault(pattern => !phases.Any(phase => Matches(phase, pattern))) is string unknown)
        {
            throw new InputException(
                $"The rules name '{unknown}', which is no phase. The phases are {Names.List(phases)}."
            );
        }

        string[] changesIn = [.. phases.Where(phase => ChangePhases.Any(pattern => Matches(phase, pattern)))];
        string stepEvent = phases.FirstOrDefault(phase => StepEvent is not null && Matches(phase, StepEvent)) ?? "";
        return outputs.With<LabelOutput>(one =>
            ReferenceEquals(one, outputs.Phases) ? one with { ModeChangesIn = changesIn, StepEvent = stepEvent } : one
        );
    }

    public Rules WithPhases(string[] phases) => this with { Phases = phases };

    /// <summary>
    /// The phases of these recordings from initial contact, by the rules or else by the data; empty for modes.
    /// </summary>
    public string[] PhasesIn(IReadOnlyList<Recording> recordings)
    {
        string[] labels = LabelCourse.LabelsOf(recordings);
        return
        [
            .. (
                (recordings[0].Outputs.Length == 1 ? this : About(labels)).Loop(labels)
                ?? new LabelCourse(recordings, labels).FindLoop(_ => { })
            ).Select(label => labels[label]),
        ];
    }

    /// <summary>Refuses a rule about a label that no recording has, which is most likely a slip.</summary>
    public void Check(string[] labels)
    {
        foreach (var (place, label) in Mentions.Where(mention => !labels.Any(known => Matches(known, mention.Label))))
        {
            throw place.Error($"no recording has the label '{label}'. {Names.Suggest(label, labels)}");
        }
    }

    /// <summary>[from, to]. Staying with a label is never forbidden.</summary>
    public bool[] Forbidden(string[] labels) =>
        [
            .. labels.SelectMany(from =>
                labels.Select(to =>
                    from != to && (Covers(Forbid, from, to) || (Allow.Length > 0 && !Covers(Allow, from, to)))
                )
            ),
        ];

    /// <summary>[truth, decision]; empty if no error of these labels costs other than 1.</summary>
    public float[] Costs(string[] labels)
    {
        float[] costs = [.. Pairs(labels).Select(error => error.From == error.To ? 0 : CostOf(error))];
        return costs.All(cost => cost is 0 or 1) ? [] : costs;

        float CostOf(Change error) =>
            (float)
                Costly
                    .Where(rule => Covers([rule.Error], error.From, error.To))
                    .Select(rule => rule.Cost)
                    .LastOrDefault(1);
    }

    /// <summary>The indexes of <see cref="Phases"/> among these labels.</summary>
    public int[]? Loop(string[] labels)
    {
        int[]? loop = Phases
            ?.Select(phase => Array.FindIndex(labels, label => Matches(label, phase)))
            .Where(label => label >= 0)
            .ToArray();
        return loop is null or [] || loop.Order().SequenceEqual(Enumerable.Range(0, labels.Length))
            ? loop
            : throw new InputException($"The loop of phases must name each label once: {Names.List(labels)}.");
    }

    private static IEnumerable<Change> Pairs(string[] labels) =>
        labels.SelectMany(from => labels.Select(to => new Change(from, to)));

    private static (YamlValue Place, Change Error, double Cost) CostOf((YamlValue Key, YamlValue Value) rule)
    {
        if (rule.Key.Text.Split(" as ", StringSplitOptions.TrimEntries) is not [var truth, var decision])
        {
            throw rule.Key.Error("a cost is 'truth as decision: number', such as 'stair_down as level: 5'.");
        }

        return rule.Value.Number is >= 1 / DecoderTables.HighestCost and <= DecoderTables.HighestCost
            ? (rule.Key, new Change(truth, decision), rule.Value.Number)
            : throw rule.Value.Error("a cost is from 0.001 to 1000, where other errors cost 1.");
    }

    private static bool Matches(string label, string pattern) => Names.Matches(label, LabelText.Plain(pattern) ?? "");

    private static bool Covers(Change[] changes, string from, string to) =>
        changes.Any(change => Matches(from, change.From) && Matches(to, change.To));

    private static List<(YamlValue Place, Change Change)> Changes(YamlValue? list)
    {
        List<(YamlValue, Change)> changes = [];
        foreach (var rule in list?.Items ?? [])
        {
            bool bothWays = !rule.IsList && rule.Text.Contains("<->", StringComparison.Ordinal);
            string[] ends = rule.IsList
                ? rule.Texts
                : rule.Text.Split(bothWays ? "<->" : "->", StringSplitOptions.TrimEntries);
            if (ends.Length != 2)
            {
                throw rule.Error("a rule is 'from -> to', or 'one <-> other' for both ways.");
            }

            changes.Add((rule, new Change(ends[0], ends[1])));
            if (bothWays)
            {
                changes.Add((rule, new Change(ends[1], ends[0])));
            }
        }

        return changes;
    }

    private sealed record Change(string From, string To);
}
