using Locomode.Data.Choices;
using Locomode.Data.Recordings;

namespace Locomode.Data.Labelling;

/// <summary>Makes the user's mends to a recording's labels, and notes all the mends that it has had.</summary>
internal static class LabelMending
{
    public static Recording Apply(Recording recording, ReadPlan plan)
    {
        Mend[] mends = Array.FindAll(plan.Choices.Mends, mend => mend.IsFor(plan.Facts, recording.Subject));
        var mended = recording.Notes.Mended;
        List<double> inFileS = [.. mended.LabelShiftsS];
        double[] dueS = [.. mends.Select(mend => mend.LabelShiftS).Where(byS => byS != 0 && !inFileS.Remove(byS))];
        double shiftS = dueS.Sum();
        var notes = recording.Notes with
        {
            Mends = [.. mends.Select(mend => mend.Place)],
            Mended = mended with { LabelShiftsS = [.. mended.LabelShiftsS, .. dueS] },
        };
        return recording.WithLabelColumns(column => column with { Labels = Mended(column.Labels) }) with
        {
            Notes = notes,
        };

        string?[] Mended(string?[] labels) =>
            mends.Any(mend => mend.DropsLabels) ? new string?[recording.Rows]
            : shiftS == 0 ? labels
            : Shifted(recording with { Labels = labels }, shiftS);
    }

    /// <summary>
    /// The labels, so much later. Rows whose label would come from beyond an end or a break have none.
    /// </summary>
    public static string?[] Shifted(Recording recording, double shiftS) =>
        Array.ConvertAll(TimeShift.SourceRows(recording, shiftS), row => row < 0 ? null : recording.Labels[row]);
}
