using Locomode.Checks;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Bench;

/// <summary>How many planted faults are found in real sets, and what is found in those sets as they are.</summary>
internal static class FindingBench
{
    private const int LabelDraws = 3;

    /// <summary>The checks that need no model.</summary>
    public static void Run(string[] sets)
    {
        List<(string Fault, bool Found)> results = [];
        foreach (var (number, path) in sets.Index())
        {
            var set = Load(path);
            var untouched = DataChecks.Of(set);
            Print(path, untouched);
            foreach (var planted in new PlantedFaults(set, new SeededRandom(number)).All())
            {
                results.Add(Judge(planted, DataChecks.Of(planted.Set), untouched));
            }
        }

        Sum(results);
    }

    /// <summary>
    /// The checks of crossval. Labels are spoiled after the folds' models are trained, to save training them anew.
    /// </summary>
    public static void RunOnLabels(string[] sets)
    {
        var settings = new Settings(
            MethodCatalogue.Default,
            new Dictionary<string, string>
            {
                ["steps"] = "150",
                ["watch"] = "false",
                ["calibrate"] = "false",
            }
        );
        List<(string Fault, bool Found)> results = [];
        foreach (var (number, path) in sets.Index())
        {
            var set = Load(path);
            Playback[] playbacks =
            [
                .. Protocol.Subject.Folds([.. set], 3, seed: 1).SelectMany(fold => HeldOutDecisions(fold, settings)),
            ];
            set = [.. playbacks.Select(playback => playback.Recording)];
            var untouched = Findings(set);
            Print(path, untouched);
            var random = new SeededRandom(number);
            var all = Enumerable
                .Range(0, LabelDraws)
                .SelectMany(_ => SpoiledLabels(set, playbacks[0].Output.IsPhases, random));
            results.AddRange(all.Select(planted => Judge(planted, Findings(planted.Set), untouched)));

            Finding[] Findings(Recording[] labelled)
            {
                var checks = new LabelChecks(labelled);
                Parallel.For(0, labelled.Length, at => checks.See(playbacks[at] with { Recording = labelled[at] }));
                return checks.Findings([]);
            }
        }

        Sum(results);
    }

    private static Recording[] Load(string path) =>
        [.. DataSet.Load([path], new ReadOptions { Choices = new() { LeftOut = ["speed", "cycle"] } }, _ => { })];

    private static Playback[] HeldOutDecisions(Fold fold, Settings settings)
    {
        var model = Trainer.Train(fold.Training, settings, Rules.None, new TrainingRun());
        return [.. fold.Test.Select(one => Playback.Of(model, one))];
    }

    private static IEnumerable<Planted> SpoiledLabels(Recording[] set, bool phases, SeededRandom random)
    {
        string[] labels = [.. set.IncludedLabels()];
        var changing = Array.FindAll(set, one => one.Episodes().Count(episode => episode.Label is not null) > 4);
        var file = random.Shuffled(changing is [] ? set : changing)[0];
        if (changing is not [])
        {
            double shiftS = (phases ? 0.12 : 0.8) * (random.Chance(0.5) ? 1 : -1);
            Recording[] person = Array.FindAll(set, one => one.Subject == file.Subject);
            yield return Relabelled("a person's labels shifted", FindingKind.ShiftedLabels, person, one =>
                LabelMending.Shifted(one, shiftS)
            );
            yield return Relabelled("a file's labels shifted", FindingKind.ShiftedLabels, [file], one =>
                LabelMending.Shifted(one, shiftS)
            );
        }

        string other = random.Shuffled(labels.Except(file.Labels).DefaultIfEmpty(labels[0]))[0]!;
        yield return Relabelled("unrelated labels", FindingKind.UnrelatedLabels, [file], one =>
            changing is []
                ? [.. one.Labels.Select(_ => other)]
                : [.. random.Shuffled(one.Episodes()).SelectMany(own => one.Labels[own.Start..own.End])]
        );

        var leaking = set.Select(one =>
            one with
            {
                Channels = ["leak"],
                Values = [.. one.Labels.Select(label => (float)(Array.IndexOf(labels, label) + random.Normal(0.1)))],
            }
        );
        yield return new("telling channel", FindingKind.GivesAnswer, [.. leaking], set, "leak");

        Planted Relabelled(string fault, FindingKind kind, Recording[] some, Func<Recording, string?[]> change) =>
            new(
                fault,
                kind,
                [.. set.Select(one => some.Contains(one) ? one with { Labels = change(one) } : one)],
                some
            );
    }

    // Found means a new case of the right kind that names a spoiled recording, and the channel if there is one.
    private static (string, bool) Judge(Planted planted, Finding[] findings, Finding[] untouched)
    {
        static string Key(Case one) =>
            $"{one.Text} {string.Join(' ', one.Recordings.Select(recording => recording.Place))}";
        var before = untouched.SelectMany(finding => finding.Cases).Select(Key).ToHashSet();
        var places = planted.Spoiled.Select(one => one.Place).ToHashSet();
        bool found = findings
            .Where(finding => finding.Kind == planted.Kind)
            .SelectMany(finding => finding.Cases)
            .Where(one =>
                !before.Contains(Key(one)) && (planted.Channel is null || one.Channels.Contains(planted.Channel))
            )
            .Any(one => one.Recordings.Any(recording => places.Contains(recording.Place)));
        var others = findings
            .Select(finding => finding.Kind)
            .Except([planted.Kind, .. untouched.Select(finding => finding.Kind)])
            .ToList();
        if (!found || others.Count > 0)
        {
            string where = $"{planted.Spoiled[0].Place} {planted.Channel}";
            Console.WriteLine(
                $"  {(found ? "found" : "missed")}: {planted.Fault} in {where}; new kinds: {string.Join(", ", others)}"
            );
        }

        return (planted.Fault, found);
    }

    private static void Print(string path, Finding[] findings)
    {
        Console.WriteLine($"{path}: {findings.Length} findings as it is");
        Array.ForEach(findings, finding => Console.WriteLine($"  {finding.Brief.Split('\n')[0]}"));
    }

    private static void Sum(List<(string Fault, bool Found)> results)
    {
        Console.WriteLine("| fault | planted | found |");
        foreach (var same in results.GroupBy(result => result.Fault).Concat(results.GroupBy(_ => "all")))
        {
            Console.WriteLine($"| {same.Key} | {same.Count()} | {same.Count(result => result.Found)} |");
        }
    }
}
