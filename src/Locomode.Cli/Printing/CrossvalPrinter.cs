using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Scoring;
using Locomode.Storage;

namespace Locomode.Cli.Printing;

/// <summary>The results of a cross-validation, for people and as JSON.</summary>
internal static class CrossvalPrinter
{
    public static void Print(Terminal terminal, CrossValidation[] results, Protocol protocol)
    {
        terminal.Print(
            $"Split: {protocol.Name}, {results[0].Folds.DistinctBy(fold => fold.Number).Count()} "
                + $"folds. {protocol.Meaning}"
        );
        terminal.Print(protocol.Caution is null ? "" : $"{protocol.Caution}\n");
        if (results is [var only])
        {
            ScorePrinter.Print(terminal, only.Evaluation);
        }
        else
        {
            ScorePrinter.Compare(terminal, results);
        }
    }

    /// <summary>The first method's scores are at the top level, as evaluate has them, however many there are.</summary>
    public static JsonObject Json(CrossValidation[] results, Protocol protocol, string[] warnings, Finding[] findings)
    {
        var json = Json(results[0]);
        json["split"] = protocol.Name;
        json["warnings"] = JsonText.Array(warnings);
        json["findings"] = FindingPrinter.Json(findings);
        if (results.Length > 1)
        {
            json["methods"] = ScoresJson.Object(results.Select(one => (one.Method, (JsonNode?)Json(one))));
            json["differences"] = ScoresJson.Object(
                results[1..].Select(one => (one.Method, (JsonNode?)ScoresJson.Differences(one.Rival, results[0].Rival)))
            );
            json["best"] = CrossValidation.Compare(results) is { Tied: [] } clear ? clear.Leader.Name : null;
        }

        return json;
    }

    private static JsonObject Json(CrossValidation result)
    {
        var json = ScoresJson.Of(result.Evaluation);
        json["method"] = result.Method;
        json["settings"] = JsonText.Object(result.Settings);
        json["parameters"] = result.Parameters;
        json["microseconds_per_decision"] = Rounded(result.MicrosecondsPerDecision);
        json["training_s"] = Rounded(result.TrainingS);
        json["folds"] = new JsonArray([.. result.Folds.Select(Json)]);
        return json;

        static double? Rounded(double? value) => value is double known ? Math.Round(known, 2) : null;
    }

    private static JsonObject Json(FoldResult fold)
    {
        var json = ScoresJson.Figures(fold.Evaluation.Pooled);
        json.Insert(0, "fold", fold.Number);
        json.Insert(1, "subjects", JsonText.Array(fold.Evaluation.BySubject.Keys));
        return json;
    }
}
