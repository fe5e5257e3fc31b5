using System.CommandLine;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Cli.Arguments;

/// <summary>The options of the commands that fit a model to a wearer.</summary>
internal sealed class AdaptationFlags
{
    private readonly Option<string[]> _source = Flags
        .Repeated("--source", "DATA", "Other people's recordings, such as the model was trained on.")
        .As(PathRole.Input);

    private readonly Option<double?> _sourceS = Flags.Positive(
        "--source-seconds",
        "S",
        "Use only about this much of the source."
    );

    private readonly Option<string[]> _strategies = new("--strategy")
    {
        Description = $"{Names.List(Strategy.All.Select(strategy => strategy.Name))}.",
        HelpName = "NAME",
    };

    public AdaptationFlags(Command command)
    {
        Option[] options = [_source, _sourceS, _strategies];
        options.ToList().ForEach(command.Options.Add);
        Training = new TrainingFlags(command, takesRules: false);
        Reading = new ReadFlags(command);
    }

    public TrainingFlags Training { get; }

    public ReadFlags Reading { get; }

    /// <summary>The strategies that were asked for, if any.</summary>
    public Strategy[] Asked(ParseResult parsed) =>
        [.. (parsed.GetValue(_strategies) ?? []).Select(Strategy.Find).Distinct()];

    /// <summary>One for each strategy asked for, or else for each that the model can do, best first.</summary>
    public Adaptation[] Adaptations(ParseResult parsed, Model general, List<Recording> wearer, Terminal terminal)
    {
        var trained = MethodCatalogue.SettingsOf(general);
        var settings = new Settings(trained.Method, [.. trained.Values, .. Training.Settings(parsed)]);
        string[] paths = parsed.GetValue(_source) ?? [];
        var strategies = Asked(parsed) is { Length: > 0 } asked
            ? asked
            : Strategy.For(settings.Method, paths.Length > 0);
        Array.ForEach(strategies, strategy => strategy.Check(settings.Method, paths.Length > 0));
        if (wearer.Subjects() is { Length: > 1 } people)
        {
            terminal.Warn(
                $"the wearer's data names several people ({Names.List(people, 4)}); all are taken as one wearer"
            );
        }

        var source = paths.Length == 0 ? [] : Source(parsed, paths, general, wearer, terminal);
        return [.. strategies.Select(strategy => new Adaptation(general, settings, strategy, source))];
    }

    private Recording[] Source(
        ParseResult parsed,
        string[] paths,
        Model general,
        List<Recording> wearer,
        Terminal terminal
    )
    {
        // These two describe the wearer's files alone.
        var options = Reading.Read(parsed, general);
        options = options with { Choices = options.Choices with { LabelFile = null, Side = null } };
        var source = CycleFlags.LoadFor(paths, options, terminal);
        string[] wearers = wearer.Subjects();
        if (source.RemoveAll(recording => wearers.Contains(recording.Subject, Names.Comparer)) > 0)
        {
            terminal.Warn($"the source has recordings of {Names.List(wearers)}, the wearer; they are left out of it");
        }

        Recording[] known =
        [
            .. source.Select(one => one.WithLabels(label => general.Labels.Contains(label) ? label : null)),
        ];
        if (Adaptation.LabelledS(known) == 0)
        {
            throw new InputException(
                $"{Names.List(paths)}: the source has no other people's samples with the model's labels."
            );
        }

        var random = new SeededRandom(Training.Run(parsed, terminal).Seed);
        return parsed.GetValue(_sourceS) is double seconds ? Adaptation.Draw(known, seconds, random) : known;
    }
}
