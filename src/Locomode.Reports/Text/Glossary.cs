namespace Locomode.Reports.Text;

/// <summary>The meanings of the column heads that several tables share, as docs/scores.md defines them.</summary>
internal static class Glossary
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["person"] = "Whose recordings the row is of. A row called all pools everyone's samples.",
        ["method"] = "The way in which the model was made.",
        ["label"] = "A mode, such as going up stairs, or a phase of the stride.",
        ["samples"] = "How many samples, or rows of the files, truly have the label.",
        ["accuracy"] = "The percentage of labelled samples that are decided rightly.",
        ["macro F1"] = "The mean of the labels' F1, in percent, so that a rare label counts as much as a common one.",
        ["segments"] = "The percentage of episodes that are right when each is cut out and decided once.",
        ["steady"] = "Accuracy away from the first second and from the second either side of a change of label.",
        ["transition"] = "Accuracy within 1 s of a change between two labels.",
        ["false/min"] = "Switches of the decision to a wrong label, per minute of steady movement.",
        ["delay ms"] = "The median time from a true change until the decision follows. Below 0 is early.",
        ["missed %"] = "The percentage of true changes that the decision never follows.",
        ["event ms"] = "The median time, early or late, between a phase's true start and its decided start.",
        ["latency ms"] = "The mean time from a change of label until the decision has been right for 100 ms.",
        ["cycle rmse"] = "The root-mean-square error of the position in the stride, in percent of a stride.",
        ["precision"] = "Of the samples decided to have the label, the percentage that truly do.",
        ["recall"] = "Of the samples that truly have the label, the percentage decided so.",
        ["F1"] = "The harmonic mean of precision and recall, in percent.",
        ["AUC"] = "The area under the ROC curve of a label against the rest, or the mean over labels. "
            + "1 is perfect and 0.5 is chance.",
        ["parameters"] = "How many numbers the model learned.",
        ["us/decision"] = "Microseconds for one decision, on the computer that made this report.",
        ["wrong and ok"] = "The percentage of samples that are wrong and yet have the status ok.",
        ["rmse"] = "The root-mean-square error, in the target's units.",
        ["mae"] = "The mean absolute error, in the target's units.",
        ["r2"] = "The share of the target's variance that is explained. 1 is perfect, and 0 no better than its mean.",
        ["baseline rmse"] = "The rmse of the training mean, or for a forecast of a channel that of its present value.",
        ["in band %"] = "The percentage of samples whose truth is within the band that the model gives.",
        ["band width"] = "The mean width of that band, in the target's units.",
        ["setting"] = "The choices that the row's runs share.",
        ["runs"] = "How many trainings were scored, over folds and seeds.",
        ["sensor"] = "A group of channels that is left out together.",
        ["sensors"] = "The only sensors that the model was given.",
        ["points lost"] = "How far accuracy falls without the sensor, in percentage points.",
        ["lost per person"] = "The mean over people of what each one's accuracy loses against all the sensors.",
        ["95% low"] = "The low end of the 95% interval of that mean, by Student's t on each person's difference.",
        ["95% high"] = "Its high end. If zero lies between the two, the difference may be chance.",
        ["deviation"] = "The standard deviation of the accuracy, in percentage points.",
        ["sure_accuracy"] = "Accuracy with the unsure samples set aside.",
        ["unsure_share"] = "The percentage of samples with the status unsure.",
        ["fault_share"] = "The percentage of samples with the status fault.",
        ["calibration_error"] = "The mean distance between confidence and accuracy, in percentage points.",
        ["transitions.accuracy"] = "The percentage of samples whose whole answer, a mode or a transition, is right.",
        ["transitions.steady_accuracy"] = "The percentage of steady samples called steady and given the right mode.",
        ["transitions.transition_accuracy"] = "The percentage of samples in a transition given the right transition.",
        ["transitions.gate_accuracy"] = "The percentage of samples rightly called either steady or a transition.",
        ["transitions.gate_recall"] = "Of the samples in a transition, the percentage called one.",
        ["transitions.gate_precision"] = "Of the samples called a transition, the percentage that are in one.",
        ["transitions.mode_accuracy"] = "The percentage of steady samples with the right mode.",
        ["transitions.kind_accuracy"] = "Of the transitions' samples that were noticed, the percentage named rightly.",
    };

    // An experiment's tables are headed by the keys of the JSON.
    private static readonly Dictionary<string, string> HeadOfKey = new()
    {
        ["macro_f1"] = "macro F1",
        ["segment_accuracy"] = "segments",
        ["steady_accuracy"] = "steady",
        ["transition_accuracy"] = "transition",
        ["false_switches_per_min"] = "false/min",
        ["delay_ms"] = "delay ms",
        ["missed_transitions"] = "missed %",
        ["event_error_ms"] = "event ms",
        ["latency_ms"] = "latency ms",
        ["cycle_rmse"] = "cycle rmse",
        ["macro_auc"] = "AUC",
        ["wrong_ok_share"] = "wrong and ok",
        ["baseline_rmse"] = "baseline rmse",
        ["coverage"] = "in band %",
    };

    /// <summary>Null for a term that is not known.</summary>
    public static string? Meaning(string term) =>
        term.Split('.') is ["outputs" or "targets", _, .., var key]
            ? Meaning(key)
            : Meanings.GetValueOrDefault(HeadOfKey.GetValueOrDefault(term, term));

    public static string Meaning(DecisionReason reason) =>
        "The percentage of samples that are not ok because "
        + reason switch
        {
            DecisionReason.Warmup => "the model had seen little since the start or a break.",
            DecisionReason.LowConfidence => "no label stood out.",
            DecisionReason.Unfamiliar => "the input was unlike the training recordings.",
            DecisionReason.Still => "no stride was under way.",
            DecisionReason.Malformed => "they had no time or the wrong number of values.",
            DecisionReason.Gap => "the time jumped, stopped or ran backwards.",
            DecisionReason.Missing => "a channel had no value for too long.",
            DecisionReason.OutOfRange => "a value was far outside the training range.",
            DecisionReason.Stuck => "a channel held one value while the wearer moved.",
            DecisionReason.Frozen => "all channels held their values.",
            DecisionReason.Unloaded => "all load left the pressure cells at once.",
            _ => "of this reason.",
        };
}
