using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// From each state's log density, [label, state]: the log likelihood of the last so many ticks under each label's own
/// hidden Markov model, by the forward algorithm. After a reset the window is the ticks that there have been.
/// </summary>
internal sealed class WindowHmmStage : Stage
{
    public const string Kind = "window_hmm";

    private readonly FloatTensor _initial;
    private readonly FloatTensor _steps;
    private readonly AffineMap[] _maps;

    /// <param name="initial">[label, state]: the chance of each state at a window's start.</param>
    /// <param name="steps">[label, from, to]. None may be 0, so that no window is impossible.</param>
    /// <param name="length">Ticks in a window.</param>
    /// <param name="hop">Ticks from one window to the next.</param>
    public WindowHmmStage(FloatTensor initial, FloatTensor steps, int length, int hop)
    {
        Require.That(initial.Shape.Length == 2 && initial.Values.Length > 0, "an HMM has the wrong shape");
        int states = initial.Columns;
        Require.That(steps.Shape.SequenceEqual([initial.Rows, states, states]), "an HMM is ragged");
        _initial = initial;
        _steps = steps;
        _maps =
        [
            .. steps
                .Values.Chunk(states * states)
                .Select(m => new AffineMap(new FloatTensor(m, states, states), new float[states])),
        ];
        Length = length;
        Hop = hop;
    }

    public int Length { get; }

    public int States => _initial.Columns;

    public override int Hop { get; }

    public override int InputSize => _initial.Values.Length;

    public override int OutputSize => _initial.Rows;

    /// <summary>
    /// Two beliefs, then a ring that holds for each tick and label the states' shares and their log sum.
    /// </summary>
    public override long StateSize => (2L * States) + ((long)Length * OutputSize * (States + 1));

    public override int ParameterCount => _initial.Values.Length + _steps.Values.Length;

    public static WindowHmmStage From(StageRecord record) =>
        new(record.Tensors["initial"], record.Tensors["steps"], record.Whole("length"), record.Whole("hop"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int label = 0; label < OutputSize; label++)
        {
            var entry = Entry(state, call, label);
            entry[States] = Softmax.Apply(input.Slice(label * States, States), entry);
            if (call % Hop == 0)
            {
                output[label] = Forward(state, call, label);
            }
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["length"] = Length, ["hop"] = Hop },
            Tensors = { ["initial"] = _initial, ["steps"] = _steps },
        };

    private Span<float> Entry(Span<float> state, long tick, int label) =>
        state.Slice((2 * States) + ((((int)(tick % Length) * OutputSize) + label) * (States + 1)), States + 1);

    private float Forward(Span<float> state, long lastTick, int label)
    {
        var belief = state[..States];
        var predicted = state.Slice(States, States);
        _initial.Row(label).CopyTo(predicted);
        float logLikelihood = 0;
        for (long tick = Math.Max(0, lastTick - Length + 1); tick <= lastTick; tick++)
        {
            var entry = Entry(state, tick, label);
            float total = 0;
            for (int index = 0; index < belief.Length; index++)
            {
                belief[index] = predicted[index] * entry[index];
                total += belief[index];
            }

            float scale = 1 / total;
            foreach (ref float chance in belief)
            {
                chance *= scale;
            }

            logLikelihood += entry[States] + MathF.Log(total);
            _maps[label].Apply(belief, predicted);
        }

        return logLikelihood;
    }
}
