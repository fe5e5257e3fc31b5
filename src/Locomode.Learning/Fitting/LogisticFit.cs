namespace Locomode.Learning.Fitting;

/// <summary>Platt scaling: the line through log odds that best predicts being right.</summary>
internal static class LogisticFit
{
    // A pull towards leaving the odds as they are, which decides when there are few mistakes to learn from.
    private const double Prior = 5;

    public static (double Slope, double Offset) Of((double LogOdds, bool Right)[] outcomes)
    {
        // From a flat start Newton's steps fall short rather than overshoot.
        double slope = 0;
        double offset = 0;
        for (int round = 0; round < 20; round++)
        {
            double bySlope = Prior * (slope - 1);
            double byOffset = Prior * offset;
            double slopeCurvature = Prior;
            double offsetCurvature = Prior;
            double sharedCurvature = 0;
            foreach (var (logOdds, right) in outcomes)
            {
                double chance = 1 / (1 + Math.Exp(-((slope * logOdds) + offset)));
                double error = chance - (right ? 1 : 0);
                double variance = chance * (1 - chance);
                bySlope += error * logOdds;
                byOffset += error;
                slopeCurvature += variance * logOdds * logOdds;
                sharedCurvature += variance * logOdds;
                offsetCurvature += variance;
            }

            double determinant = (slopeCurvature * offsetCurvature) - (sharedCurvature * sharedCurvature);
            slope -= ((offsetCurvature * bySlope) - (sharedCurvature * byOffset)) / determinant;
            offset -= ((slopeCurvature * byOffset) - (sharedCurvature * bySlope)) / determinant;
        }

        // Confidence must never fall as the odds rise.
        return (Math.Clamp(slope, 0, 10), Math.Clamp(offset, -10, 10));
    }
}
