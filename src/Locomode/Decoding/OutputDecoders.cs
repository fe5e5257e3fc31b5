namespace Locomode.Decoding;

/// <summary>A decoder for each of a model's outputs, and the order in which they decide.</summary>
internal sealed class OutputDecoders
{
    private readonly OutputList _outputs;
    private readonly OutputDecoder[] _all;
    private readonly Decoder[] _phases;
    private readonly Decoder[] _modes;
    private readonly Decoder? _stridePhases;
    private readonly bool[] _modeChangesIn;

    public OutputDecoders(OutputList outputs)
    {
        _outputs = outputs;
        _all = [.. outputs.Select(output => output.NewDecoder(outputs))];
        Labels = [.. _all.OfType<Decoder>()];
        Targets = [.. _all.OfType<NumberDecoder>()];
        Progress = _all.OfType<StrideProgress>().SingleOrDefault();
        _phases = [.. Labels.Where(decoder => decoder.IsPhases)];
        _modes = [.. Labels.Except(_phases)];
        _stridePhases = Labels.ElementAtOrDefault(outputs.IndexOf(outputs.Phases));
        _modeChangesIn = outputs.Phases is { ModeChangesIn: [_, ..] allowed } phases
            ? [.. phases.Labels.Select(allowed.Contains)]
            : [];
    }

    public Decoder[] Labels { get; }

    /// <summary>Null for a model with no cycle.</summary>
    public StrideProgress? Progress { get; }

    public NumberDecoder[] Targets { get; }

    public void Reset()
    {
        foreach (var decoder in _all)
        {
            decoder.Reset();
        }
    }

    public void Forget()
    {
        foreach (var decoder in _all)
        {
            decoder.Forget();
        }
    }

    /// <summary>Notes that the labels have been given out, so that the rules bind the next ones.</summary>
    public void Bind()
    {
        foreach (var decoder in Labels)
        {
            decoder.Bound = true;
        }
    }

    /// <summary>Takes the last stage's values. Returns false, and changes nothing, if one has overflowed.</summary>
    public bool Update(ReadOnlySpan<float> values, ReadOnlySpan<float> tick)
    {
        for (int output = 0; output < _all.Length; output++)
        {
            if (!_all[output].Accepts(values[_outputs.ValuesOf(output)]))
            {
                return false;
            }
        }

        for (int output = 0; output < _all.Length; output++)
        {
            _all[output].Take(values[_outputs.ValuesOf(output)], tick);
        }

        return true;
    }

    /// <summary>Decides on the phases, and moves the cycle on unless it holds.</summary>
    public void ChoosePhases(double timeS, bool holds)
    {
        foreach (var decoder in _phases)
        {
            decoder.Choose(mayChange: true);
        }

        Progress?.Step(timeS, _stridePhases?.Label ?? 0, holds);
    }

    /// <param name="anyPhase">
    /// Whether a mode may change whatever the phase, as it must with no stride under way.
    /// </param>
    public void ChooseModes(bool anyPhase)
    {
        bool mayChange = anyPhase || _modeChangesIn.Length == 0 || _modeChangesIn[_stridePhases!.Label];
        foreach (var decoder in _modes)
        {
            decoder.Choose(mayChange);
        }
    }

    /// <summary>Writes a cell for each of <see cref="OutputList.Columns"/>.</summary>
    public void Write(Span<float> cells, Grounds grounds)
    {
        for (int output = 0; output < _all.Length; output++)
        {
            _all[output].Write(cells[_outputs.CellsOf(output)], grounds);
        }
    }
}
