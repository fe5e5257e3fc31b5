using System.CommandLine;
using Locomode.Checks;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Learning.Scoring.Given;
using Locomode.Reports;
using Locomode.Reports.Text;

namespace Locomode.Cli.Commands;

internal sealed class CrossvalCommand
{
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ReportFlag _reporting;
    private readonly TrainingFlags _training;
    private readonly ReadFlags _reading;
    private readonly CycleFlags _cycle;
    private readonly OwnModelFlags _own;
    private readonly Argument<string[]> _data = Flags.Data();
    private readonly Option<bool> _json = Flags.Json();
    private readonly Option<string[]> _method = Flags.Repeated(
        "--method",
        "NAME",
        "A method; repeat it to compare. [default: tcn]"
    );
    private readonly Option<string?> _split = Flags.Text(
        "--split",
        string.Join('|', Protocol.All.Select(protocol => protocol.Name)),
        "The protocol. [default: subject]"
    );
    private readonly Option<int?> _folds = Flags.Whole(
        "--folds",
        2,
        "The number of folds. [default: one a person; 5 for other splits]"
    );
    private readonly Option<string?> _decisions = Flags
        .Text("--decisions", "DIR", "Write the out-of-fold decisions, laid out like DATA.")
        .As(PathRole.OutputFolder);

    private CrossvalCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("crossval", "Train and score on separate data, by default on separate people.")
        {
            _data,
            _method,
            _split,
            _folds,
            _json,
            _decisions,
        };
        _reporting = new ReportFlag(_command);
        _training = new TrainingFlags(_command);
        _reading = new ReadFlags(_command, choosesOutputs: true);
        _cycle = new CycleFlags(_command);
        _own = new OwnModelFlags(_command);
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new CrossvalCommand(terminal)._command;

    private void Run(ParseResult parsed)
    {
        var (names, settings) = Methods(parsed);
        var protocol = Protocol.Find(parsed.GetValue(_split) ?? Protocol.Subject.Name);
        var rules = _training.Rules(parsed);
        var options = _cycle.Reading(parsed, _reading.Read(parsed));
        var (recordings, inData) = FindingPrinter.Load(_terminal, parsed.GetRequiredValue(_data), options);
        var run = _training.Run(parsed, _terminal);
        List<string> ofCycle = [];
        recordings = _cycle.ForLearning(parsed, recordings, run with { Warn = ofCycle.Add });
        ofCycle.AddRange(CycleLabelling.Cautions(recordings));
        ofCycle.ForEach(_terminal.Warn);
        Trainer.Check(recordings, rules);
        var folds = protocol.Folds(recordings, parsed.GetValue(_folds), run.Seed);
        var written = PlanDecisions(parsed, options, names, recordings, folds, protocol);
        if (_own.WriteFrames(parsed, recordings, folds, protocol) is { } frames)
        {
            _terminal.PrintJson(frames);
            return;
        }

        var report = new ScoreReport(recordings);
        var input = new InputFindings();
        var labels = new LabelChecks(recordings);
        var seeFirst = WithoutWild(inData, input.See) + (_reporting.IsGiven(parsed) ? report.See : null);

        // Segments that are cut apart have lost their timing, and a weak model of the user's says nothing of the
        // labels.
        seeFirst += protocol == Protocol.Segments || !settings.ContainsKey(names[0]) ? null : labels.See;
        var watches = new WatchStore();
        CrossValidation[] results = [.. names.Select(name => Validate(name, name == names[0] ? seeFirst : null))];
        var inLabels = labels.Findings(inData);
        string[] cautions =
        [
            .. new[] { LabelChecks.NoChanges(recordings) }.OfType<string>(),
            .. input.Warnings(),
            .. ScoringChecks.Baselines(results[0].Evaluation.Pooled),
            .. results
                .Where(one => !settings.ContainsKey(one.Method))
                .SelectMany(one => GivenDecisions.Cautions(one.Method, one.Evaluation.Pooled, recordings[0])),
        ];
        FindingPrinter.Warn(_terminal, inLabels);
        Array.ForEach(cautions, _terminal.Warn);
        Finding[] findings = [.. inData.Concat(inLabels).OrderBy(finding => finding.Kind)];
        string[] warnings =
        [
            .. new[] { protocol.Caution }.OfType<string>(),
            .. _own.Cautions(parsed),
            .. findings.Select(one => one.Text),
            .. ofCycle,
            .. cautions,
        ];
        var origin = GivenCall.Origin(parsed, recordings) with
        {
            Seed = run.Seed,
            Settings = [.. results.Select(one => (one.Method, one.Settings))],
        };
        _reporting.Write(parsed, _terminal, origin, () => report.OfCrossValidation(results, protocol, warnings));
        if (parsed.GetValue(_json))
        {
            _terminal.PrintJson(origin.In(CrossvalPrinter.Json(results, protocol, warnings, findings)));
        }
        else
        {
            CrossvalPrinter.Print(_terminal, results, protocol);
        }

        CrossValidation Validate(string name, Action<Playback>? see)
        {
            var decisions = written.GetValueOrDefault(name);
            CrossValidation result;
            if (settings.TryGetValue(name, out var own))
            {
                see += decisions is null ? null : decisions.See;
                result = _terminal.WithProgress(
                    $"Training {name} {folds.Count} times on parts of {NumberText.Amount(recordings)}",
                    run,
                    shown => CrossValidation.Run(folds, protocol, own, rules, shown, see, watches)
                );
            }
            else
            {
                var files = _own.Files(parsed, name, recordings);
                result = CrossValidation.OfDecisions(name, folds, files, rules, run, see);
                Array.ForEach(files, file => decisions?.Copy(file));
            }

            decisions?.Write(_terminal.Warn);
            return result;
        }
    }

    // All in their order, and the settings of those that are not the user's own.
    private (string[] Names, Dictionary<string, Settings> Settings) Methods(ParseResult parsed)
    {
        string[] names =
        [
            .. (parsed.GetValue(_method) ?? [])
                .Select(name => _own.IsOwn(parsed, name) ? name : MethodCatalogue.Find(name).Name)
                .Distinct()
                .DefaultIfEmpty(MethodCatalogue.Default.Name),
        ];
        Method[] methods = [.. names.Where(name => !_own.IsOwn(parsed, name)).Select(MethodCatalogue.Find)];
        var given = _training.Settings(parsed);
        return (names, Settings.For(methods, given).ToDictionary(one => one.Method.Name));
    }

    // Each of several methods gets a folder of its own.
    private Dictionary<string, OutOfFoldDecisions> PlanDecisions(
        ParseResult parsed,
        ReadOptions options,
        string[] names,
        List<Recording> recordings,
        List<Fold> folds,
        Protocol protocol
    )
    {
        if (parsed.GetValue(_decisions) is not string folder)
        {
            return [];
        }

        var files = FileSearch.Find(parsed.GetRequiredValue(_data), options, _ => { });
        return names.ToDictionary(name => name, name =>
        {
            var plan = DecisionFile.Under(names.Length > 1 ? Path.Combine(folder, name) : folder, files, recordings);
            WriteCheck.Reserve([.. plan.Select(file => (file.Recordings[0].Name, file.Path))], files);
            return new OutOfFoldDecisions(plan, folds, protocol);
        });
    }

    // A few wild values would be told again, as a channel that is far too large.
    private static Action<Playback> WithoutWild(Finding[] inData, Action<Playback> see)
    {
        var wild = inData
            .Where(finding => finding.Kind is FindingKind.MissingCode or FindingKind.WildValues)
            .SelectMany(finding => finding.Recordings.Select(one => one.Place))
            .ToHashSet();
        return playback =>
        {
            if (!wild.Contains(playback.Recording.Place))
            {
                see(playback);
            }
        };
    }
}
