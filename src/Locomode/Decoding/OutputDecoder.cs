namespace Locomode.Decoding;

/// <summary>Turns one output's values into decisions, and keeps what that needs of one stream's history.</summary>
internal abstract class OutputDecoder
{
    /// <summary>A number from the last stage that is no smaller than this is not to be used.</summary>
    public const float Overflowed = 1e9f;

    /// <summary>Forgets every sample.</summary>
    public abstract void Reset();

    /// <summary>Starts again after a break. What was last given out stays.</summary>
    public virtual void Forget() { }

    /// <summary>False if a value has overflowed.</summary>
    public virtual bool Accepts(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            if (!(Math.Abs(value) < Overflowed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes its own values of the last stage, which it has accepted, and the tick that gave them.</summary>
    public abstract void Take(ReadOnlySpan<float> values, ReadOnlySpan<float> tick);

    /// <summary>Writes a cell for each of the output's <see cref="ModelOutput.Columns"/>.</summary>
    public virtual void Write(Span<float> cells, Grounds grounds) { }
}

/// <summary>What the last sample gave grounds for.</summary>
/// <param name="IsJudged">Whether it was neither a fault nor unfamiliar.</param>
/// <param name="IsStill">Whether no stride is under way.</param>
/// <param name="HasConfidence">Whether the decision itself has any.</param>
internal readonly record struct Grounds(bool IsJudged, bool IsStill, bool HasConfidence);
