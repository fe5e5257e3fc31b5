namespace Locomode.Decoding;

/// <summary>Gives a target's estimate, and its band.</summary>
/// <param name="output">The target.</param>
/// <param name="knowsRest">Whether the model has grounds to judge while no stride is under way.</param>
internal sealed class NumberDecoder(NumberOutput output, bool knowsRest) : OutputDecoder
{
    private float _logError;

    public float Estimate { get; private set; }

    public override void Reset()
    {
        Estimate = output.Factor * output.Mean;
        _logError = 0;
    }

    public override void Take(ReadOnlySpan<float> values, ReadOnlySpan<float> tick)
    {
        Estimate = output.Factor * ((output.IsChange ? tick[output.Channel] : output.Mean) + (output.Unit * values[0]));
        _logError = values.Length > 1 ? values[1] : 0;
    }

    /// <summary>With no grounds to judge, it takes in what the target was in training too.</summary>
    public (float Low, float High) Band(Grounds grounds)
    {
        float error = MathF.Exp(Math.Clamp(_logError, NumberOutput.LeastLogError, NumberOutput.MostLogError));
        float half = output.BandHalf * error;
        if (output.HasBand && grounds.IsJudged && (knowsRest || !grounds.IsStill))
        {
            return (Estimate - half, Estimate + half);
        }

        float mean = output.Factor * output.Mean;
        return (Math.Min(Estimate - half, mean - output.WideHalf), Math.Max(Estimate + half, mean + output.WideHalf));
    }

    public override void Write(Span<float> cells, Grounds grounds)
    {
        cells[0] = Estimate;
        (cells[1], cells[2]) = Band(grounds);
    }
}
