using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;

namespace Locomode.Data.Grouping;

/// <summary>A trial's label or person may be one value beside its arrays, or the name of its group.</summary>
internal sealed class TrialConstants(Details details, ReadPlan plan)
{
    /// <summary>Such values as columns, where the trial's own columns lack them.</summary>
    public List<Column> Of(Trial trial, List<Column> columns, Action<ReadWarning> warn)
    {
        string[] place = trial.Main.Group;
        int shared = trial.Blocks.Min(block => block.Group.AsSpan().CommonPrefixLength(place));
        place = trial.Blocks is [{ Arrays: [var only] }] ? [.. place, only] : place[..shared];
        var asked = plan
            .Outputs.Where(output => output is { Kind: OutputKind.Label, Name.Length: > 0 })
            .Select(output => output.Name);
        List<NamedArray?> found = [.. asked.Select(name => Lacking(other => Names.Comparer.Equals(other, name)))];
        if (
            plan.LabelColumn is null
            && !columns.Exists(column => column.Text is not null)
            && Lacking(ColumnVocabulary.IsLabel) is { } label
        )
        {
            if (!IsSetting(label))
            {
                found.Insert(0, label);
            }
            else if (!plan.Needs.IgnoreLabels)
            {
                warn(new($"'{label.FullName}' is taken as a setting, not as the label; --label {label.Name} takes it"));
            }
        }

        found.Add(Lacking(ColumnVocabulary.IsSubject));
        List<Column> constants =
        [
            .. found
                .OfType<NamedArray>()
                .Distinct()
                .Where(one => one.FirstCell.Length > 0)
                .Select(one => Constant(one.Name, one.FirstCell)),
        ];
        string? person = trial.Levels.FirstOrDefault(GroupNames.IsPerson);
        bool lacksPerson =
            person is not null && !columns.Concat(constants).Any(column => ColumnVocabulary.IsSubject(column.Name));
        return lacksPerson ? [.. constants, Constant("subject", person!)] : constants;

        NamedArray? Lacking(Func<string, bool> isNamed) =>
            columns.Exists(column => isNamed(column.Name)) ? null : details.Constant(place, isNamed);
    }

    private static Column Constant(string name, string cell) => new(name, null, _ => cell);

    // Devices have a mode and a state too. A label is called one, or differs from trial to trial, or is a word.
    private bool IsSetting(NamedArray value)
    {
        bool isOfDevice = value
            .Path[..^1]
            .SelectMany(Names.Words)
            .Any(word => word is "device" or "config" or "configuration" or "settings");
        return Names.Words(value.Name) is ["mode" or "state"]
            && !Names.Comparer.Equals(value.Name, plan.Needs.TrainedLabelColumn)
            && (isOfDevice || (value.IsAttribute && Names.AsNumber(value.FirstCell) is not null))
            && !details.Varies(value);
    }
}
