using System.Globalization;
using Locomode.Data.Recordings;

namespace Locomode.Tests.Device;

/// <summary>
/// Compares what play.c printed with the library's decisions. Nearly all rows must be close. Rounding may tip a near
/// tie either way and so move a change by a sample, which every row must still be within reach of.
/// </summary>
/// <param name="model">The model as it was exported.</param>
/// <param name="mostNotClose">The share of rows that may be near and not close.</param>
internal sealed class CComparison(Model model, double mostNotClose)
{
    private const double Close = 0.005;
    private const double Near = 0.05;
    private const double NearTie = 0.02;

    private readonly Recognizer _host = new(model);
    private bool _isClose;

    public void AssertSame(Recording recording, string[] lines)
    {
        Assert.Equal(recording.Rows, lines.Length);
        int otherLabels = 0;
        int otherFigures = 0;
        foreach (var (row, line) in lines.Index())
        {
            var decision = _host.Step(recording.TimesS[row], recording.Sample(row));
            var cells = new Queue<float>(line.Split(' ').Select(Number));
            otherLabels += cells.Peek() == decision.LabelIndex ? 0 : 1;
            _isClose = true;
            Assert.True(IsNear(cells, decision) && cells.Count == 0, $"row {row}: {line} for {decision}");
            otherFigures += _isClose ? 0 : 1;
        }

        Assert.InRange(otherLabels, 0, lines.Length / 1000);
        Assert.InRange(otherFigures, 0, mostNotClose * lines.Length);
    }

    // C spells "nan" and "inf" in ways that do not parse, and so fail.
    private static float Number(string cell) => float.Parse(cell, CultureInfo.InvariantCulture);

    private bool IsNear(Queue<float> cells, Decision decision)
    {
        bool near = IsLabel(cells.Dequeue(), decision.LabelIndex, _host.BeliefsOf(0));
        near &= IsFigure(cells.Dequeue() - decision.Confidence);
        bool sameStatus = cells.Dequeue() == (int)decision.Status;
        near &= IsFigure(Math.IEEERemainder(cells.Dequeue() - decision.Cycle, 1));
        near &= cells.Dequeue() == model.Transitions.ToList().IndexOf(decision.Transition!);
        sameStatus &= cells.Dequeue() == (int)decision.Reason;
        near &= sameStatus || Math.Abs(decision.Confidence - 0.6) < 0.01;
        foreach (var (index, output) in _host.Outputs.ToArray().Index())
        {
            near &= IsLabel(cells.Dequeue(), output.LabelIndex, _host.BeliefsOf(index + 1));
            near &= IsFigure(cells.Dequeue() - output.Confidence);
        }

        foreach (float target in _host.Targets)
        {
            near &= IsFigure(cells.Dequeue() - target);
        }

        near &= !model.ShowsStrideRate || IsFigure(cells.Dequeue() - decision.StrideRateHz);
        foreach (float probability in _host.Probabilities)
        {
            near &= IsFigure(cells.Dequeue() - probability);
        }

        // A band's width is an exponential, so it is compared in proportion.
        foreach (var (low, high) in _host.TargetLows.ToArray().Zip(_host.TargetHighs.ToArray()))
        {
            near &= IsFigure((cells.Dequeue() - low) / Math.Max(1, high - low));
            near &= IsFigure((cells.Dequeue() - high) / Math.Max(1, high - low));
        }

        return near;
    }

    private bool IsLabel(float label, int hosts, ReadOnlySpan<float> chances)
    {
        _isClose &= label == hosts;
        return Math.Abs(chances[(int)label] - chances[hosts]) < NearTie;
    }

    private bool IsFigure(double apart)
    {
        _isClose &= Math.Abs(apart) < Close;
        return Math.Abs(apart) < Near;
    }
}
