using Locomode.Data.Files;
using Locomode.Data.Mending;
using Locomode.Decoding;

namespace Locomode.Data.Choices;

/// <summary>
/// How one file or live source is read: the choices as they are settled for it, the needs, the facts.
/// </summary>
internal sealed record ReadPlan
{
    /// <summary>Derived phases go by the name of a label column, so that a set can have its modes too.</summary>
    public const string PhaseColumn = "phase";

    public ReadChoices Choices { get; init; } = new();

    public ReadNeeds Needs { get; init; } = new();

    public FileFacts Facts { get; init; } = new();

    /// <summary>The mirror, if this is the side that goes through it.</summary>
    public Mirror? Mirror => Facts.Side == Mirror.Mirrored ? Choices.Mirror : null;

    /// <summary>Whose file it is, unless a column says otherwise.</summary>
    public string? Person =>
        Facts.File is { } file && Choices.Subjects.FirstOrDefault(rule => file.Matches(rule.Pattern)) is { } fitting
            ? Renaming.Apply([fitting], file.Tail(fitting.Pattern))
            : Facts.KnownSet?.Person ?? Facts.File?.Subject;

    /// <summary>The columns to read beside the channels. Labels lead, whether or not the data has any.</summary>
    public OutputChoice[] Outputs
    {
        get
        {
            var chosen = Needs.Model is { } model
                ? OutputChoice.Of(model)
                : OutputChoice.Or(Choices.Outputs, [new(OutputKind.Label, "")]);
            var all = Array.ConvertAll(chosen, output => output.Among(Columns));
            if (LeadingPhases is null && AskedLabel is { } asked && all[0].Name != OutputChoice.NoLabel)
            {
                all[0] = all[0] with { Name = asked.Name, Forecast = asked.Forecast };
            }
            else if (LeadingPhases is not null && all[0].Name != OutputChoice.NoLabel)
            {
                all[0] = all[0] with { Name = "", Forecast = AskedLabel?.Forecast };
            }

            return Needs.IgnoreLabels ? all[..1] : all;
        }
    }

    /// <summary>The contacts that the leading labels are derived from, if they are.</summary>
    public PhaseSource? LeadingPhases => PhasesFor(AskedLabel?.Name ?? Needs.TrainedLabelColumn ?? "");

    /// <summary>The column that the user named for the leading labels, unless those are derived.</summary>
    public string? LabelColumn => LeadingPhases is null ? AskedLabel?.Name : null;

    /// <summary>The names of the table's columns, once it is open.</summary>
    public string[] Columns { get; init; } = [];

    // A model whose leading labels are a forecast needs one of whichever column holds them here.
    private OutputChoice? AskedLabel
    {
        get
        {
            string name = Array.Find(Choices.Outputs, output => output.Kind == OutputKind.Label)?.Name ?? "";
            if (Needs.Model?.Parts.Outputs.Leading is { HorizonMs: > 0 } trained && Forecast.Parse(name) is null)
            {
                name = name is "" ? trained.Name : FormattableString.Invariant($"{name}+{trained.HorizonMs}ms");
            }

            return name is "" ? null : new OutputChoice(OutputKind.Label, name).Among(Columns);
        }
    }

    /// <summary>A plan for each side of a file that is to be read.</summary>
    public static ReadPlan[] ForEachSide(DataFile file, ReadOptions options)
    {
        var plan = Settled(file, options);
        return [.. plan.Sides().Select(plan.OnSide)];
    }

    /// <summary>The plan for just one side of a file, or for a live source if there is no file.</summary>
    public static ReadPlan ForOneSide(DataFile? file, ReadOptions options)
    {
        var plan = Settled(file, options);
        return plan.OnSide(plan.Sides().FirstOrDefault() ?? plan.Choices.Side);
    }

    public PhaseSource? PhasesFor(string label) =>
        label.Length == 0 || Names.Comparer.Equals(label, PhaseColumn) ? Choices.Phases : null;

    public ReadPlan InTrial(string trial) => this with { Facts = Facts with { Trial = trial } };

    private static ReadPlan Settled(DataFile? file, ReadOptions options)
    {
        var choices = DatasetFile.Settle(options.Choices, file?.Path);
        file = file is { Sensors: [] } ? choices.SensorFiles?.Join(file) ?? file : file;
        return new ReadPlan
        {
            Choices = choices,
            Needs = options.Needs,
            Facts = new() { File = file, Mended = file is { Sensors: [] } ? MendNote.Read(file.Path) : MendsMade.None },
        };
    }

    private ReadPlan OnSide(string? side) => this with { Facts = Facts with { Side = side } };

    private IEnumerable<string?> Sides()
    {
        if (Choices.Mirror is { } mirror)
        {
            return mirror.Sides(Facts.File).Where(side => Choices.Side is null || side == Choices.Side);
        }

        return Choices.Side == Mirror.Mirrored
            ? throw new InputException($"--side mirrored needs 'mirror' in a {DatasetFile.Name} beside the recordings.")
            : [null];
    }
}
