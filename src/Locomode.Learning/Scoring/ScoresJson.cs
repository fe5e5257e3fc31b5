using System.Text.Json.Nodes;
using Locomode.Storage;

namespace Locomode.Learning.Scoring;

/// <summary>Scores in the JSON form of docs/scores.md.</summary>
internal static class ScoresJson
{
    public static JsonObject Of(Evaluation evaluation)
    {
        var json = Of(evaluation.Pooled);
        json["roc"] = Object(
            evaluation
                .Pooled.Tally.Curves.OrderBy(curve => curve.Key, StringComparer.Ordinal)
                .Select(curve => (curve.Key, Roc(curve.Value)))
        );
        json["spread"] = Object(
            evaluation.Pooled.Figures.Select(
                (figure, index) => (figure.Key, Number(evaluation.Spread(scores => scores.Figures[index].Value)))
            )
        );
        json["subjects"] = Object(evaluation.BySubject.Select(subject => (subject.Key, (JsonNode?)Of(subject.Value))));
        if (evaluation.BySide.Count > 0)
        {
            json["sides"] = Object(evaluation.BySide.Select(side => (side.Key, (JsonNode?)Of(side.Value))));
        }

        return json;
    }

    public static JsonObject Figures(Scores scores) =>
        Object(scores.Figures.Select(figure => (figure.Key, Number(figure.Value))));

    /// <summary>Each score that both have: the one's less the other's, paired by person.</summary>
    public static JsonObject Differences(Rival one, Rival against)
    {
        var json = new JsonObject { ["against"] = against.Name };
        foreach (string key in one.Keys)
        {
            if (one.Less(against, key) is { } difference)
            {
                json[key] = new JsonObject
                {
                    ["mean"] = Number(difference.Mean),
                    ["low"] = Number(difference.Low),
                    ["high"] = Number(difference.High),
                    ["p_value"] = difference.PValue,
                    ["people"] = difference.People,
                };
            }
        }

        return json;
    }

    public static JsonNode? Number(double? value) => value is double known ? Math.Round(known, 6) : null;

    public static JsonObject Object(IEnumerable<(string Key, JsonNode? Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Key, pair.Value)));

    private static JsonObject Of(Scores scores)
    {
        var json = Figures(scores);
        json["reasons"] = Object(
            Enum.GetValues<DecisionReason>().Skip(1).Select(reason => (reason.Name(), Number(scores.Share(reason))))
        );
        json["samples"] = scores.Samples;
        json["labels"] = Object(
            scores.Labels.Select(label =>
                (
                    label,
                    (JsonNode?)
                        new JsonObject
                        {
                            ["precision"] = Number(scores.Precision(label)),
                            ["recall"] = Number(scores.Recall(label)),
                            ["f1"] = Number(scores.F1(label)),
                            ["auc"] = Number(scores.Auc(label)),
                            ["latency_ms"] = Number(scores.LatencyMs(label)),
                            ["event_error_ms"] = Number(scores.EventErrorMs(label)),
                            ["samples"] = scores.Support(label),
                        }
                )
            )
        );
        json["confusion"] = Confusion(scores.Labels, scores.Count);
        if (scores.Tally.Transitions is { } transitions)
        {
            json["transitions"] = Of(transitions);
        }

        AddOutputs(json, scores);
        return json;
    }

    private static JsonObject Confusion(string[] labels, Func<string, string, long> count) =>
        new()
        {
            ["labels"] = JsonText.Array(labels),
            ["counts"] = new JsonArray([
                .. labels.Select(truth => new JsonArray([
                    .. labels.Select(decision => (JsonNode)count(truth, decision)),
                ])),
            ]),
        };

    private static JsonObject Of(TransitionTally transitions)
    {
        var json = Object(transitions.Figures.Select(figure => (figure.Key, Number(figure.Value))));
        json["labels"] = Object(transitions.Labels.Select(label => (label, (JsonNode?)Own(label))));
        json["confusion"] = Confusion(transitions.Labels, transitions.Count);
        json["reported_around_change"] = new JsonArray([
            .. transitions.ReportedAroundChange.Select(hits => Number(hits.Percent)),
        ]);
        return json;

        JsonObject Own(string label) =>
            new()
            {
                ["precision"] = Number(transitions.Precision(label)),
                ["recall"] = Number(transitions.Recall(label)),
                ["samples"] = transitions.Support(label),
            };
    }

    private static void AddOutputs(JsonObject json, Scores scores)
    {
        var tally = scores.Tally;
        if (tally.Outputs.Count > 0)
        {
            json["outputs"] = Object(scores.Outputs.Select(output => (output.Name, (JsonNode?)Of(output.Scores))));
        }

        if (tally.Targets.Count > 0)
        {
            json["targets"] = Object(tally.Targets.Select(target => (target.Key, (JsonNode?)Of(target.Value))));
        }

        if (tally.Costly.Count > 0)
        {
            json["costs"] = new JsonArray([
                .. scores.CostlyErrors.Select(error => new JsonObject
                {
                    ["truth"] = error.Truth,
                    ["decision"] = error.Decision,
                    ["cost"] = Number(error.Cost),
                    ["rate"] = Number(error.Rate),
                    ["longest_run_s"] = Number(error.LongestS),
                }),
            ]);
        }

        if (tally.StepEvent is not null)
        {
            json["steps"] = new JsonObject
            {
                ["event"] = tally.StepEvent,
                ["accuracy"] = Number((tally.SteadySteps + tally.TransitionalSteps).Percent),
                ["steady_accuracy"] = Number(tally.SteadySteps.Percent),
                ["transitional_accuracy"] = Number(tally.TransitionalSteps.Percent),
                ["steady"] = tally.SteadySteps.All,
                ["transitional"] = tally.TransitionalSteps.All,
            };
        }
    }

    private static JsonObject Of(ErrorTally errors) =>
        new()
        {
            ["rmse"] = Number(errors.Rmse),
            ["mae"] = Number(errors.Mae),
            ["r2"] = Number(errors.R2),
            ["samples"] = errors.Samples,
            ["coverage"] = Number(errors.Coverage),
            ["band_width"] = Number(errors.BandWidth),
            ["baseline_rmse"] = Number(errors.BaselineRmse),
            ["rmse_over_stride"] = errors.RmseOverStride.Any(double.IsFinite)
                ? new JsonArray([.. errors.RmseOverStride.Select(rmse => double.IsFinite(rmse) ? Number(rmse) : null)])
                : null,
        };

    private static JsonNode? Roc(RocCurve curve) =>
        curve.Points(leastDistance: 0.04) is { Count: > 0 } points
            ? new JsonObject
            {
                ["false_positive_rate"] = new JsonArray([.. points.Select(point => Number(point.FalseRate))]),
                ["true_positive_rate"] = new JsonArray([.. points.Select(point => Number(point.TrueRate))]),
            }
            : null;
}
