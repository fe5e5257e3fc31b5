using Locomode.Data;

namespace Locomode.Learning.Training;

/// <summary>The user's rules file: which changes of label can happen, and whether the labels are a stride's phases.</summary>
internal sealed class Rules
{
    private readonly Dictionary<string, YamlValue> _fields;

    private Rules(Dictionary<string, YamlValue> fields) => _fields = fields;

    public static Rules None { get; } = new([]);

    public static Rules Load(string path)
    {
        var root = YamlValue.Load(path);
        return root.IsMap
            ? From(root)
            : throw root.Error("rules are YAML, such as 'forbid: [sit -> stair_up]', with the keys forbid, allow, loop.");
    }

    public static Rules From(YamlValue root) => new(root.Fields("forbid", "allow", "loop"));

    /// <summary>Refuses a rule about a label that no recording has, which is most likely a slip.</summary>
    public void Check(string[] labels)
    {
        var named = Changes("forbid").Concat(Changes("allow"))
            .SelectMany(change => new[] { (change.Rule, Label: change.From), (change.Rule, Label: change.To) })
            .Concat(LoopItems().Select(item => (Rule: item, Label: item.Text)));
        foreach (var (rule, label) in named)
        {
            if (!labels.Any(known => Matches(known, label)))
            {
                throw rule.Error($"no recording has the label '{label}'. {Names.Suggest(label, labels)}");
            }
        }
    }

    /// <summary>[from, to]. Staying with a label is never forbidden.</summary>
    public bool[] Forbidden(string[] labels)
    {
        var forbid = Changes("forbid");
        var allow = Changes("allow");
        return
        [
            .. labels.SelectMany(from => labels.Select(to => from != to
                && (Covers(forbid, from, to) || (allow.Count > 0 && !Covers(allow, from, to))))),
        ];
    }

    /// <summary>The phases in order; empty if the user says the labels are modes; null if they do not say.</summary>
    public int[]? Loop(string[] labels)
    {
        if (!_fields.TryGetValue("loop", out var value))
        {
            return null;
        }

        int[] loop =
        [
            .. LoopItems()
                .Select(item => Array.FindIndex(labels, label => Matches(label, item.Text)))
                .Where(label => label >= 0),
        ];
        return loop.Length == 0 || loop.Order().SequenceEqual(Enumerable.Range(0, labels.Length))
            ? loop
            : throw value.Error($"the loop must name each label once: {Names.List(labels)}.");
    }

    private static bool Matches(string label, string pattern) => Names.Matches(label, LabelText.Plain(pattern) ?? "");

    private static bool Covers(List<Change> changes, string from, string to) =>
        changes.Any(change => Matches(from, change.From) && Matches(to, change.To));

    private YamlValue[] LoopItems() =>
        _fields.TryGetValue("loop", out var loop) && (loop.IsList || loop.Text != "none") ? loop.Items : [];

    private List<Change> Changes(string key)
    {
        List<Change> changes = [];
        foreach (var rule in _fields.GetValueOrDefault(key)?.Items ?? [])
        {
            bool bothWays = !rule.IsList && rule.Text.Contains("<->", StringComparison.Ordinal);
            string[] ends = rule.IsList ? rule.Texts : rule.Text.Split(bothWays ? "<->" : "->", StringSplitOptions.TrimEntries);
            if (ends.Length != 2)
            {
                throw rule.Error("a rule is 'from -> to', or 'one <-> other' for both ways.");
            }

            changes.Add(new Change(rule, ends[0], ends[1]));
            if (bothWays)
            {
                changes.Add(new Change(rule, ends[1], ends[0]));
            }
        }

        return changes;
    }

    private sealed record Change(YamlValue Rule, string From, string To);
}
