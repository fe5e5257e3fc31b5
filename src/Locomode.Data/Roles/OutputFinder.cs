using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.Roles;

/// <summary>
/// Finds each output's columns in a table. Where there are several outputs, a file may lack any of them.
/// </summary>
internal sealed class OutputFinder(ColumnRoles roles, TableLayout layout, ReadPlan plan, ColumnProfile[] columns)
{
    private readonly OutputChoice[] _outputs = plan.Outputs;

    private IEnumerable<int> All => Enumerable.Range(0, columns.Length);

    public OutputSource[] Find(Action<string> warn) =>
        [
            Leading(_outputs[0], warn),
            .. _outputs.Skip(1).Select(output => output.Kind == OutputKind.Label ? Labels(output) : Numbers(output)),
        ];

    // Only the leading labels may be guessed, or be kept in a file of their own.
    private OutputSource Leading(OutputChoice output, Action<string> warn)
    {
        bool isNone = Names.Comparer.Equals(output.Name, OutputChoice.NoLabel);
        if (plan.Needs.IgnoreLabels || (isNone && (_outputs.Length > 1 || roles.IndexOf(output.Name) < 0)))
        {
            return new OutputSource(output) { IsUnread = true, Reason = "as asked" };
        }

        string? name = plan.Mirror?.LabelColumn ?? plan.LabelColumn;
        var source = (
            plan.LeadingPhases is null ? Derived(output, plan.LabelColumn ?? plan.Needs.TrainedLabelColumn) : null
        ) ?? (name is null ? Guessed(output, warn) : Named(output, name));
        if (source.Lacking is string message && _outputs.Length == 1)
        {
            throw new InputException(message);
        }

        return plan.LeadingPhases is { } phases ? FromContact(source, phases) : source;
    }

    private OutputSource Labels(OutputChoice output)
    {
        string name = plan.Mirror?.Source(output.Name).Column ?? output.Name;
        return plan.PhasesFor(name) is { } phases
            ? FromContact(new OutputSource(output), phases)
            : Derived(output, name) ?? Named(output, name);
    }

    private OutputSource Numbers(OutputChoice output)
    {
        string name = plan.Mirror?.Source(output.Name).Column ?? output.Name;
        string use = output.Kind == OutputKind.Cycle ? "the cycle" : "a target";
        return roles.IndexOf(name) < 0 && roles.Matching(name, All) is []
            ? new OutputSource(output) { Lacking = output.MayLack ? null : roles.NoColumn(name, use) }
            : new OutputSource(output) { Numbers = Sources([output.Name], plan.Mirror, use)[..1] };
    }

    private OutputSource Named(OutputChoice output, string name) =>
        roles.IndexOf(name) is >= 0 and var column
            ? new OutputSource(output) { LabelColumn = column, Reason = "as asked" }
        : plan.Needs.IsLabelling || plan.Needs.SpanColumns.Contains(name, Names.Comparer)
            ? new OutputSource(output) { IsUnread = true }
        : new OutputSource(output) { Lacking = roles.NoColumn(name, "the labels"), IsUnread = true };

    private OutputSource? Derived(OutputChoice output, string? name)
    {
        name = name?.ToLowerInvariant();
        if (plan.Facts.KnownSet is not { } set || !set.DerivedLabels.Contains(name) || roles.IndexOf(name!) >= 0)
        {
            return null;
        }

        return Named(output, plan.Mirror?.LabelColumn ?? set.CodedColumns[0]) with
        {
            Derived = name,
            Numbers = Sources(set.EventColumns, null, "the gait events"),
        };
    }

    private OutputSource FromContact(OutputSource source, PhaseSource phases)
    {
        // The other leg's contact is the foot that is listed as the other, or else the mirror of this one's.
        bool swapsFeet = plan.Mirror is { Files: [] } && phases.Other.Length > 0;
        phases = swapsFeet ? phases with { Contact = phases.Other, Other = phases.Contact } : phases;
        string[] Found(string[] patterns) => [.. Sources(patterns, null, "the phases").Select(number => number.Name)];
        return source with
        {
            Phases = phases with
            {
                Contact = Found(phases.Contact),
                Other = Found(phases.Other),
                Heel = Found(phases.Heel),
                Toe = Found(phases.Toe),
            },
            Numbers = Sources(phases.Columns, swapsFeet ? null : plan.Mirror, "the phases"),
        };
    }

    private NumberSource[] Sources(string[] patterns, Mirror? mirror, string use) =>
        [
            .. patterns
                .SelectMany(pattern => roles.Matching(pattern, All) is [_, ..] some ? some : [roles.Find(pattern, use)])
                .Distinct()
                .Select(column => roles.SourceOf(layout.Names[column], column, mirror)),
        ];

    private bool IsAskedAsChannel(int column) =>
        Names.IndexOf([.. plan.Choices.Channels ?? [], .. plan.Needs.Channels ?? []], columns[column].Name) >= 0;

    private OutputSource Guessed(OutputChoice output, Action<string> warn)
    {
        var source = Likeliest(output, warn);

        // Another output's column is no stand-in for labels that the file lacks.
        return source.LabelColumn is int column && roles.IsPresentOutput(column) ? new OutputSource(output) : source;
    }

    private OutputSource Likeliest(OutputChoice output, Action<string> warn)
    {
        if (Names.IndexOf(layout.Names, plan.Needs.TrainedLabelColumn ?? "") is >= 0 and var trained)
        {
            return new OutputSource(output) { LabelColumn = trained, Reason = "the model was trained on it" };
        }

        int[] named =
        [
            .. All.Where(column => ColumnVocabulary.LabelRank(columns[column].Name) is not null)
                .Where(column => columns[column].IsText || (columns[column].IsWhole && !IsAskedAsChannel(column)))
                .Where(column => !columns[column].Flickers || ColumnVocabulary.LabelRank(columns[column].Name) < 2)
                .OrderBy(column => ColumnVocabulary.LabelRank(columns[column].Name)),
        ];
        if (named.Length > 1 && !Names.Comparer.Equals(columns[named[0]].Name, "label"))
        {
            string others = Names.List(named.Skip(1).Select(column => columns[column].Name));
            warn($"the labels are taken from '{columns[named[0]].Name}', not {others}; --label chooses");
        }

        if (named.Length > 0)
        {
            return new OutputSource(output)
            {
                LabelColumn = named[0],
                Reason = "by its name",
                IsGuess = true,
            };
        }

        var texts = All.Where(column =>
            columns[column] is { IsText: true, Flickers: false, IsBookkeeping: false }
            && column != roles.Subject
            && column != roles.Sensor
        );
        return texts.ToArray() is [var only]
            ? new OutputSource(output)
            {
                LabelColumn = only,
                Reason = "it is the only column of text",
                IsGuess = true,
            }
            : new OutputSource(output);
    }
}
