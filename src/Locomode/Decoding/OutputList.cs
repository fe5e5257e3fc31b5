using System.Collections;
using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>
/// All that a model gives, or is to learn, in the order of its last stage's values: columns of labels, the cycle, then
/// targets. The layout of those values, and of a row of decisions, is worked out here alone.
/// </summary>
internal sealed class OutputList : IReadOnlyList<ModelOutput>
{
    private const int MostOutputs = 258;

    private readonly ModelOutput[] _outputs;
    private readonly int[] _valueStarts;
    private readonly int[] _cellStarts;

    public OutputList(IEnumerable<ModelOutput> outputs)
    {
        _outputs = [.. outputs];
        Require.That(_outputs is [LabelOutput, ..] and { Length: <= MostOutputs }, "it has too many outputs");
        Labels = [.. _outputs.OfType<LabelOutput>()];
        Targets = [.. _outputs.OfType<NumberOutput>()];
        Cycle = _outputs.OfType<CycleOutput>().SingleOrDefault();
        DecisionColumn[][] columns = [.. _outputs.Select((output, index) => output.Columns(index == 0).ToArray())];
        Columns = [.. columns.SelectMany(own => own)];
        _valueStarts = Starts(_outputs.Select(output => output.Width));
        _cellStarts = Starts(columns.Select(own => own.Length));
    }

    public int Count => _outputs.Length;

    /// <summary>How many values the last stage gives for them all.</summary>
    public int Width => _valueStarts[^1];

    /// <summary>The columns of a row of decisions, beyond those of a <see cref="Decision"/>.</summary>
    public DecisionColumn[] Columns { get; }

    public LabelOutput[] Labels { get; }

    /// <summary>
    /// The labels that a <see cref="Decision"/> and its status are about. Every decision has a label and every file a
    /// score for it, so a model that learned none has one empty label here.
    /// </summary>
    public LabelOutput Leading => Labels[0];

    /// <summary>The phases that tell where in the stride the wearer is.</summary>
    public LabelOutput? Phases => Labels.Where(output => output.IsPhases).MinBy(output => output.HorizonMs);

    /// <summary>The modes that give the model a meaning while no stride is under way.</summary>
    public LabelOutput? Modes => Labels.Where(output => output.IsModes).MinBy(output => output.HorizonMs);

    public CycleOutput? Cycle { get; }

    public NumberOutput[] Targets { get; }

    /// <summary>Whether anything was learned from a column other than the leading labels'.</summary>
    public bool HasSeveralColumns => _outputs.Skip(1).Any(output => output.Name.Length > 0);

    public ModelOutput this[int index] => _outputs[index];

    /// <summary>One column of modes with no rules, for cutting recordings into ticks by their labels.</summary>
    public static OutputList OfModes(params string[] labels) =>
        new([LabelOutput.Untrained("", labels, [], new bool[labels.Length * labels.Length])]);

    /// <summary>-1 for null.</summary>
    public int IndexOf(ModelOutput? output) => Array.FindIndex(_outputs, one => ReferenceEquals(one, output));

    /// <summary>Where an output's values are among the last stage's.</summary>
    public Range ValuesOf(int output) => _valueStarts[output].._valueStarts[output + 1];

    public Range ValuesOf(ModelOutput output) => ValuesOf(IndexOf(output));

    /// <summary>Where an output's cells are among the <see cref="Columns"/>.</summary>
    public Range CellsOf(int output) => _cellStarts[output].._cellStarts[output + 1];

    public Range CellsOf(ModelOutput output) => CellsOf(IndexOf(output));

    /// <summary>The places among the <see cref="Columns"/> of the usual ones, or of one kind of extra.</summary>
    public int[] CellsOf(Extras extra) =>
        [.. Enumerable.Range(0, Columns.Length).Where(at => Columns[at].Extra == extra)];

    /// <summary>The same list with a change made to each output of one kind.</summary>
    public OutputList With<TKind>(Func<TKind, TKind> change)
        where TKind : ModelOutput => new(_outputs.Select(output => output is TKind own ? change(own) : output));

    public IEnumerator<ModelOutput> GetEnumerator() => _outputs.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int[] Starts(IEnumerable<int> sizes)
    {
        int start = 0;
        return [0, .. sizes.Select(size => start += size)];
    }
}
