using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>A target: the mean, plus the deviation times a value of the last stage.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Mean">Over the training side.</param>
/// <param name="Deviation">The same.</param>
/// <param name="SpeedPower">
/// In a walk played twice as fast it doubles (1), stays (0) or halves (-1). Only training needs this.
/// </param>
internal sealed record NumberOutput(string Name, float Mean, float Deviation, int SpeedPower) : ModelOutput(Name)
{
    public override int Width => 1;

    public override IEnumerable<DecisionColumn> Columns(bool leads) => [new(Name, ColumnFormat.Number)];

    public override NumberDecoder NewDecoder(OutputList outputs) => new(this);

    public override void Validate(OutputList outputs) =>
        Require.That(Math.Abs(Mean) + Math.Abs(Deviation) < 1e20f, "a target is out of range");
}

internal sealed class NumberDecoder(NumberOutput output) : OutputDecoder
{
    public float Estimate { get; private set; }

    public override void Reset() => Estimate = output.Mean;

    public override void Take(ReadOnlySpan<float> values) => Estimate = output.Mean + (output.Deviation * values[0]);

    public override void Write(Span<float> cells, Grounds grounds) => cells[0] = Estimate;
}
