using System.CommandLine;
using Locomode.Data;
using Locomode.Decoding;

namespace Locomode.Cli.Arguments;

/// <summary>The flags that add columns to decisions.</summary>
internal sealed class ExtraFlags
{
    private readonly (Option<bool> Flag, Extras Extra)[] _flags =
    [
        (Flags.Switch("--reasons", "Add a column that says why a decision is not ok."), Extras.Reasons),
        (Flags.Switch("--bands", "Add NAME_low and NAME_high, which hold each target 9 times in 10."), Extras.Bands),
        (Flags.Switch("--probabilities", "Add p_LABEL for each label of the first column."), Extras.Probabilities),
    ];

    public ExtraFlags(Command command) => Array.ForEach(_flags, one => command.Add(one.Flag));

    public Extras Read(ParseResult parsed, IReadOnlyList<Model> models, Action<string> warn)
    {
        var extras = _flags
            .Where(one => parsed.GetValue(one.Flag))
            .Aggregate(Extras.None, (all, one) => all | one.Extra);
        foreach (var model in models)
        {
            RefuseClashes(model, extras);
        }

        if (extras.HasFlag(Extras.Probabilities) && !models.Any(model => model.HasLabels))
        {
            warn("--probabilities adds nothing, since the model has no labels");
        }

        if (extras.HasFlag(Extras.Bands))
        {
            WarnOfBands([.. models.SelectMany(model => model.Parts.Outputs.Targets)], warn);
        }

        return extras;
    }

    private static void RefuseClashes(Model model, Extras extras)
    {
        var names = model.Parts.Outputs.Columns.Where(column => extras.HasFlag(column.Extra)).Select(one => one.Name);
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is string twice)
        {
            throw new UsageException(
                $"The decisions would have two columns called '{twice}', since an output has that name too. Rename "
                    + "it and train again, or leave out --bands or --probabilities."
            );
        }
    }

    private static void WarnOfBands(NumberOutput[] targets, Action<string> warn)
    {
        if (targets is [])
        {
            warn("--bands adds nothing, since the model has no targets");
        }

        if (targets.Where(one => !one.HasBand).Select(one => one.Name).ToList() is [_, ..] older)
        {
            warn(
                $"the bands of {Names.List(older)} span all of training: the model is from before bands. Train it again"
            );
        }

        if (targets.Where(one => one is { HasBand: true, IsBandScaled: false }).ToList() is [_, ..] narrow)
        {
            warn(
                $"the bands of {Names.List(narrow.Select(one => one.Name))} are too narrow for a new "
                    + "person: no one was held out of training to scale them"
            );
        }
    }
}
