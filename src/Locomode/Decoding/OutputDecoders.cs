namespace Locomode.Decoding;

/// <summary>Turns the last stage's values into all of a model's outputs.</summary>
internal sealed class OutputDecoders
{
    private readonly ModelOutputs _outputs;
    private readonly int[] _starts;
    private readonly bool[] _isModes;
    private readonly bool[] _changesIn;
    private readonly Decoder? _phases;

    /// <param name="labels">Every column of labels, the first too.</param>
    /// <param name="outputs">The rest.</param>
    public OutputDecoders(LabelOutput[] labels, ModelOutputs outputs)
    {
        _outputs = outputs;
        Labels = [.. labels.Select(output => new Decoder(output.Decoder))];
        _starts =
        [
            .. Enumerable.Range(0, labels.Length + 1).Select(at => labels[..at].Sum(one => one.Decoder.StateCount)),
        ];
        _isModes = [.. labels.Select(output => !output.IsPhases)];
        int phases = Array.IndexOf(_isModes, false);
        _phases = Labels.ElementAtOrDefault(phases);
        _changesIn = outputs.ModeChangesIn is []
            ? []
            : [.. labels[phases].Labels.Select(outputs.ModeChangesIn.Contains)];
        var tables = labels.ElementAtOrDefault(phases)?.Decoder;
        Progress = tables is null && outputs.Cycle is null ? null : new StrideProgress(tables, outputs.Cycle);
        Targets = new float[outputs.Targets.Length];
    }

    public Decoder[] Labels { get; }

    /// <summary>Null for a model with neither phases nor a cycle.</summary>
    public StrideProgress? Progress { get; }

    public float[] Targets { get; }

    public void Reset()
    {
        foreach (var decoder in Labels)
        {
            decoder.Reset();
        }

        for (int target = 0; target < Targets.Length; target++)
        {
            Targets[target] = _outputs.Targets[target].Mean;
        }
    }

    /// <summary>Starts again after a break. What was last given out stays.</summary>
    public void Forget()
    {
        foreach (var decoder in Labels)
        {
            decoder.ForgetBelief();
        }

        Progress?.Reset();
    }

    /// <summary>Notes that the labels have been given out, so that the rules bind the next ones.</summary>
    public void Bind()
    {
        foreach (var decoder in Labels)
        {
            decoder.Bound = true;
        }
    }

    /// <summary>Returns false if a value has overflowed.</summary>
    public bool Update(ReadOnlySpan<float> values)
    {
        var numbers = values[_starts[^1]..];
        foreach (float value in numbers)
        {
            if (!(Math.Abs(value) < NumberOutput.Overflowed))
            {
                return false;
            }
        }

        for (int output = 0; output < Labels.Length; output++)
        {
            if (!Labels[output].Update(values[_starts[output].._starts[output + 1]]))
            {
                return false;
            }
        }

        if (_outputs.Cycle is { IsLearned: true })
        {
            Progress!.Take(numbers);
        }

        for (int target = 0; target < Targets.Length; target++)
        {
            var output = _outputs.Targets[target];
            Targets[target] = output.Mean + (output.Deviation * numbers[numbers.Length - Targets.Length + target]);
        }

        return true;
    }

    /// <summary>Decides on the phases, and moves the cycle on unless it holds.</summary>
    public void ChoosePhases(double timeS, bool holds)
    {
        for (int output = 0; output < Labels.Length; output++)
        {
            if (!_isModes[output])
            {
                Labels[output].Choose(mayChange: true);
            }
        }

        Progress?.Step(timeS, _phases?.Label ?? 0, holds);
    }

    /// <param name="anyPhase">
    /// Whether a mode may change whatever the phase, as it must with no stride under way.
    /// </param>
    public void ChooseModes(bool anyPhase)
    {
        bool mayChange = anyPhase || _changesIn.Length == 0 || _changesIn[_phases!.Label];
        for (int output = 0; output < Labels.Length; output++)
        {
            if (_isModes[output])
            {
                Labels[output].Choose(mayChange);
            }
        }
    }
}
