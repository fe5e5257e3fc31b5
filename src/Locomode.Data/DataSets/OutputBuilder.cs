using Locomode.Data.Choices;
using Locomode.Data.Grouping;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Makes each output's column from the cells that were read for it, or from a file of labels.</summary>
internal sealed class OutputBuilder(FileTables tables, SampleReader reader)
{
    // No share of a stride is this large, so the column is in percent.
    private const float LeastPercent = 1.5f;

    // A cycle that was filtered or resampled overshoots its ends by up to this share.
    private const float Overshoot = 0.05f;

    private readonly ReadPlan _plan = reader.Plan;

    private bool IsMirrored => _plan.Mirror is not null;

    /// <param name="read">A recording whose outputs are the cells as read.</param>
    public Recording Build(Recording read)
    {
        var sources = reader.Roles.Outputs;
        var unused = new Queue<NumberColumn>(read.Outputs.OfType<NumberColumn>());
        var notes = read.Notes;
        List<OutputColumn> outputs = [];
        foreach (var (place, source) in sources.Index())
        {
            NumberColumn[] numbers = [.. source.Numbers.Select(_ => unused.Dequeue())];
            if (source.Choice.Kind != OutputKind.Label)
            {
                outputs.Add(Numbers(read, source.Choice, numbers));
                continue;
            }

            var found = Labels(read, source, (LabelColumn)read.Outputs[place], numbers);
            notes = found.Warnings.Aggregate(notes, (all, one) => all.Warn(one));
            if (place > 0)
            {
                // The user's renamings are for the leading labels alone, since another column's codes mean other
                // things.
                outputs.Add(found.Column with { Name = source.Choice.Name });
                continue;
            }

            outputs.Add(found.Column.Renamed(label => Renaming.Apply(_plan.Choices.LabelMap, label)));
            notes = notes with { LabelReason = found.Reason };
        }

        var lacking = sources
            .Where(source => source.Lacking is not null)
            .DistinctBy(source => source.Choice.Name)
            .ToDictionary(source => source.Choice.Name, source => source.Lacking!);
        return read with { Outputs = [.. outputs], Notes = notes with { Lacking = lacking } };
    }

    private static NumberColumn Numbers(Recording read, OutputChoice output, NumberColumn[] numbers)
    {
        float[] values =
            numbers is [var only] && !output.IsWithheld ? only.Values : [.. Enumerable.Repeat(float.NaN, read.Rows)];
        return output.Kind == OutputKind.Cycle ? Cycle(read, output.Name, values) : new(output.Name, values);
    }

    private static NumberColumn Cycle(Recording read, string name, float[] values)
    {
        float whole = Array.Exists(values, value => value > LeastPercent) ? 100 : 1;
        int wrong = Array.FindIndex(values, value => value < -Overshoot * whole || value > (1 + Overshoot) * whole);
        if (wrong >= 0)
        {
            throw new InputException(
                FormattableString.Invariant($"{read.Name}: '{name}' is {values[wrong]} in sample {wrong + 1}. ")
                    + "A cycle runs from 0 to 1, or to 100, and is empty where it is not known."
            );
        }

        return new(name, whole == 1 ? values : Array.ConvertAll(values, value => value / whole)) { IsCycle = true };
    }

    private FoundLabels Labels(Recording read, OutputSource source, LabelColumn cells, NumberColumn[] numbers)
    {
        if (source.IsUnread)
        {
            return new FoundLabels(cells, source.Reason);
        }

        if (source.Phases is { } phases)
        {
            var signals = new ContactSignals(phases, read, numbers);
            string?[] labels = signals.Phases();
            return new FoundLabels(
                new(ReadPlan.PhaseColumn, labels),
                $"derived from {Names.List(_plan.Choices.Phases!.Columns)}"
            )
            {
                Warnings = signals.Doubts(labels),
            };
        }

        bool leads = ReferenceEquals(source, reader.Roles.Outputs[0]);
        var found = (leads ? FromFile(read, source) ?? FromEvents(read) : null)
            ?? FromCells(cells, source, leads ? _plan.Choices.LabelMap : []);
        if (source.Derived is not string derived)
        {
            return found;
        }

        derived = IsMirrored && (derived is "phase" or "right_phase") ? "left_phase" : derived;
        return found with
        {
            Column = new(derived, Enabl3sLabels.Derive(found.Column.Labels, read.TimesS, numbers, derived)),
            Reason = "derived from the event columns",
        };
    }

    private FoundLabels FromCells(LabelColumn cells, OutputSource source, Renaming[] renamed)
    {
        if (source.LabelColumn is not null && cells.Name.Length == 0)
        {
            return new FoundLabels(cells, "the likeliest column has too many values");
        }

        if (_plan.Facts.KnownSet is not { } set || !set.CodedColumns.Contains(cells.Name))
        {
            return new FoundLabels(cells, source.Reason);
        }

        // A code that the user renames is left for that.
        var named = cells.Renamed(code =>
            renamed.Any(one => one.Pattern == code) ? code : Renaming.Apply(set.LabelCodes, code)
        );
        string warning =
            $"it is taken to be from {set.Name}, and the codes in '{cells.Name}' get that set's names; "
            + $"'known_sets: false' in {DatasetFile.Name} keeps them";
        return new FoundLabels(named, source.Reason) { Warnings = ReferenceEquals(named, cells) ? [] : [warning] };
    }

    private FoundLabels? FromEvents(Recording read)
    {
        var events = tables.Events.Where(one => GaitEvents.IsOne(one.Name)).ToList();
        if (read.LabelName is not null || events.Count == 0)
        {
            return null;
        }

        string?[] phases = GaitEvents.Phases(
            events.Select(one => (one.TimeS, (string?)one.Name)),
            read.TimesS,
            IsMirrored
        );
        return new FoundLabels(new(ReadPlan.PhaseColumn, phases), "from the file's gait events");
    }

    private FoundLabels? FromFile(Recording read, OutputSource source)
    {
        string? given = _plan.Choices.LabelFile;
        bool mayLieBeside = _plan.LabelColumn is null && source.Derived is null;
        if ((given ?? (mayLieBeside ? Sidecar.Of(read.Name) : null)) is not string path)
        {
            return null;
        }

        // That is laid over every column at the end, whatever else the labels came from.
        if (given is null && SpanFile.IsOne(path))
        {
            return null;
        }

        if (read.Trial.Length > 0)
        {
            throw new InputException(
                $"{path}: it can label only one of the trials in {read.Name}. Choose that with --variables."
            );
        }

        double clockUnitS = reader.Timing.Clock?.UnitS ?? read.PeriodS;
        var found = LabelFile.Load(path, _plan.Choices, read.Name).For(read, clockUnitS, ofLeft: IsMirrored);
        string warning = $"the labels are from {path}, not from its column '{read.LabelName}'; --label chooses that";
        return read.LabelName is not null && given is null
            ? found with
            {
                Warnings = [warning, .. found.Warnings],
            }
            : found;
    }
}
