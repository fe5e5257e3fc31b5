using Locomode.Data;
using Locomode.Data.DataSets;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring.Given;

/// <summary>One recording's rows in a file of decisions, as what a recogniser would have given.</summary>
internal sealed class GivenRows(DecisionTable table, int start, Recording recording)
{
    public string?[] Labels(string column) => table.Labels(column)[start..(start + recording.Rows)];

    /// <param name="outputs">Those that are decided on.</param>
    /// <param name="leading">The column of the leading labels; null for none.</param>
    public Playback Playback(OutputList outputs, string? leading)
    {
        var scored = leading is null ? OutputCheck.WithEmptyLabels(recording) : recording;
        string[] labels = outputs.Leading.Labels;
        int[] decided = leading is null ? new int[recording.Rows] : Indexes(leading, outputs.Leading, outputs);
        float[] confidences = Shares(table.Has("confidence") ? "confidence" : $"{leading}_confidence");
        float[] cycle = outputs.Cycle is null ? new float[recording.Rows] : Cycle(outputs);
        float[]? ratesHz = table.Has("stride_rate_hz") ? Numbers("stride_rate_hz") : null;
        string?[]? transitions = table.Has("transition") ? Labels("transition") : null;
        var decisions = Reasons()
            .Select((reason, row) => new Decision
            {
                Label = labels[decided[row]],
                LabelIndex = decided[row],
                Confidence = confidences[row],
                Status = reason.Status(),
                Reason = reason,
                Cycle = cycle[row],
                StrideRateHz = ratesHz?[row] ?? float.NaN,
                Transition = transitions?[row],
            });
        var probabilities = labels.Select(label => Shares($"p_{label}", absent: 0)).ToList();
        bool hasProbabilities = labels.Any(label => table.Has($"p_{label}"));
        return new Playback(outputs, scored, [.. decisions], hasProbabilities ? Interleaved(probabilities) : [])
        {
            Transitions = transitions is null ? [] : TransitionNames(transitions, labels),
            Cells = Interleaved([
                .. probabilities.Where(_ => leading is not null),
                .. outputs.Skip(1).SelectMany(Cells),
            ]),
        };

        IEnumerable<float[]> Cells(ModelOutput output) =>
            output switch
            {
                LabelOutput own =>
                [
                    Array.ConvertAll(Indexes(own.Name, own, outputs), index => (float)index),
                    Shares($"{own.Name}_confidence"),
                ],
                NumberOutput target => target
                    .Columns(leads: false)
                    .Select(column => Estimates(target.HasBand ? column.Name : target.Name, recording.TruthOf(target))),
                _ => [],
            };
    }

    // A recording may have none of the transitions, and is scored for those that it lacks too.
    private static string[] TransitionNames(string?[] reported, string[] labels) =>
        [
            .. reported.OfType<string>().Distinct(),
            .. labels.Where(label => TransitionName.Ends(label, labels) is not null),
            TransitionName.Of(labels[0], labels[^1]),
        ];

    private float[] Interleaved(List<float[]> columns)
    {
        float[] cells = new float[recording.Rows * columns.Count];
        for (int at = 0; at < cells.Length; at++)
        {
            cells[at] = columns[at % columns.Count][at / columns.Count];
        }

        return cells;
    }

    private float[] Numbers(string column) =>
        Array.ConvertAll(table.Numbers(column)[start..(start + recording.Rows)], number => (float)number);

    private float[] Shares(string column, float absent = float.NaN)
    {
        if (!table.Has(column))
        {
            return [.. Enumerable.Repeat(absent, recording.Rows)];
        }

        float[] shares = Array.ConvertAll(Numbers(column), share => float.IsNaN(share) ? absent : share);
        int wrong = Array.FindIndex(shares, share => share is < 0 or > 1.001f);
        return wrong < 0 ? shares : throw table.Error(start + wrong, column, "it must be from 0 to 1.");
    }

    private float[] Estimates(string column, float[] truth)
    {
        float[] estimates = Numbers(column);
        RefuseEmpty(column, row => float.IsNaN(estimates[row]) && !float.IsNaN(truth[row]));
        return estimates;
    }

    // Like a column of truths, it may be in percent.
    private float[] Cycle(OutputList outputs)
    {
        float[] cycle = Estimates(DecisionColumns.Cycle, recording.TruthOf(outputs.Cycle!, outputs));
        float whole = table.Numbers(DecisionColumns.Cycle).Any(share => share > 2) ? 100 : 1;
        return Array.ConvertAll(cycle, share => float.IsNaN(share) ? 0 : share / whole);
    }

    // Where there is no truth a decision may be left out, and the one before it holds.
    private int[] Indexes(string column, LabelOutput output, OutputList outputs)
    {
        string?[] decided = Labels(column);
        string?[] truth = recording.TruthOf(output, outputs);
        RefuseEmpty(column, row => decided[row] is null && truth[row] is not null);
        var indexOf = decided
            .OfType<string>()
            .Distinct()
            .ToDictionary(one => one, one => Names.IndexOf(output.Labels, one));
        int held = indexOf.Values.FirstOrDefault();
        return Array.ConvertAll(decided, label => held = label is null ? held : indexOf[label]);
    }

    private void RefuseEmpty(string column, Func<int, bool> isLacking)
    {
        if (Enumerable.Range(0, recording.Rows).Where(isLacking).ToList() is [_, ..] rows)
        {
            string lines = DecisionClock.Stretches(
                rows,
                row => $"{table.LineOf(start + row)}",
                row => recording.TimesS[row]
            );
            throw new InputException(
                $"{table.Path}: '{column}' is missing where {recording.Place} has a truth, on the lines {lines}. "
                    + "A controller gets a decision on every sample; a status such as warmup can go with it."
            );
        }
    }

    // A status that comes with no reason gets its commonest.
    private IEnumerable<DecisionReason> Reasons()
    {
        DecisionReason[] usual =
        [
            DecisionReason.None,
            DecisionReason.Warmup,
            DecisionReason.LowConfidence,
            DecisionReason.Missing,
        ];
        int[] reasons = Choices("reason", DecisionNames.Reasons);
        return table.Has("status")
            ? Choices("status", DecisionNames.Statuses)
                .Zip(reasons, (status, reason) =>
                    (int)((DecisionReason)reason).Status() == status ? (DecisionReason)reason : usual[status]
                )
            : reasons.Select(_ => DecisionReason.None);
    }

    // The first choice where there is no column or an empty cell.
    private int[] Choices(string column, string[] choices)
    {
        string?[] cells = table.Has(column) ? Labels(column) : new string?[recording.Rows];
        int[] indexes = Array.ConvertAll(cells, cell => cell is null ? 0 : Names.IndexOf(choices, cell));
        int wrong = Array.IndexOf(indexes, -1);
        return wrong < 0
            ? indexes
            : throw table.Error(
                start + wrong,
                column,
                $"'{cells[wrong]}' is none of {Names.List(choices.Where(choice => choice != ""))}."
            );
    }
}
