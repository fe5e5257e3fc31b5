using Locomode.Data.Choices;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Decoding;
using Locomode.Guarding;

namespace Locomode.Data.DataSets;

/// <summary>Moves the columns that are asked for as forecasts, so that each row has what came so much later.</summary>
internal static class Forecasts
{
    /// <param name="recording">With each column as it is on its own row.</param>
    /// <param name="sources">Where each of those is from.</param>
    /// <param name="trainedOn">
    /// The column that a model's leading labels were learned from, whatever holds them here.
    /// </param>
    public static Recording Apply(Recording recording, OutputSource[] sources, string? trainedOn = null)
    {
        if (sources.All(source => source.Choice.Forecast is null))
        {
            return recording;
        }

        var lacking = recording.Notes.Lacking.ToDictionary();
        OutputColumn[] outputs = [.. sources.Select((source, index) => Moved(source, recording.Outputs[index]))];
        return recording with { Outputs = outputs, Notes = recording.Notes with { Lacking = lacking } };

        OutputColumn Moved(OutputSource source, OutputColumn column)
        {
            if (source.Choice.Forecast is not var (name, forecast))
            {
                return column;
            }

            // The leading labels may be renamed, be the other leg's, or come from a file of their own.
            string?[] leading = [sources[0].Choice.Name, recording.LabelName, trainedOn];
            bool isLeading = leading.Any(one => Names.Comparer.Equals(one, forecast.Column));
            if (source.Choice.Kind == OutputKind.Label && isLeading && recording.LabelName is not null)
            {
                column = recording.Outputs[0];
                lacking.Remove(source.Choice.Name);
            }

            return column.At(LaterRows(recording, forecast)) with
            {
                Name = name,
                Forecast = forecast,
            };
        }
    }

    // For each row, where between the rows its horizon lies; NaN if a gap or the end comes first.
    private static double[] LaterRows(Recording recording, Forecast forecast)
    {
        double[] timesS = recording.TimesS;
        double gapS = GuardLimits.GapFor(recording.PeriodS);
        double slackS = Math.Min(recording.PeriodS / 100, Guard.SlackS);
        double[] rows = new double[timesS.Length];
        for (int row = 0, later = 0; row < rows.Length; row++)
        {
            double wantedS = timesS[row] + (forecast.HorizonMs / 1000);
            later = Math.Max(later, row);
            while (timesS[later] < wantedS - slackS && later + 1 < rows.Length && Follows(later + 1))
            {
                later++;
            }

            double beyondS = timesS[later] - wantedS;
            rows[row] =
                beyondS < -slackS ? double.NaN
                : beyondS <= slackS || later == row ? later
                : later - Math.Clamp(beyondS / (timesS[later] - timesS[later - 1]), 0, 1);
        }

        return rows;

        bool Follows(int row) => Math.Abs(timesS[row] - timesS[row - 1]) <= gapS;
    }
}
