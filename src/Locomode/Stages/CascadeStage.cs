using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Three classifiers of one window. The mode classifier gives the scores, and the gate says steady or transition. When
/// steady, the mode probabilities are kept. In a transition the kept ones pass through the rule matrix and join each
/// step of the trunk's output on the way to the head, which says which transition it is; the scores are then narrowed
/// to the modes at its two ends. The output is a score for each mode, then the transition's index or -1.
/// </summary>
internal sealed class CascadeStage : Stage
{
    public const string Kind = "cascade";

    /// <param name="branches">The gate, the mode classifier, the trunk and the head. None keeps any history.</param>
    /// <param name="steps">The steps in the trunk's output.</param>
    /// <param name="ends">[transition, mode]: 1 for the mode that it leaves and the one it leads to.</param>
    /// <param name="rules">
    /// [mode, transition]: 1 where it can follow the mode. With no columns, nothing is joined.
    /// </param>
    public CascadeStage(Pipeline[] branches, int steps, FloatTensor ends, FloatTensor rules)
    {
        (Gate, Steady, Trunk, Head) = (branches[0], branches[1], branches[2], branches[3]);
        Steps = steps;
        Ends = ends;
        Rules = rules;
        BranchStateSize = branches.Max(branch => branch.StateSize);
        Require.That(branches.All(branch => branch.Hop == 1 && branch.Stages.Count <= 64), "a branch is wrong");
        Require.That(
            Gate.InputSize == InputSize && Trunk.InputSize == InputSize && Gate.OutputSize == 2,
            "a branch is wrong"
        );
        Require.That(
            rules.Shape.Length == 2 && rules.Rows == Modes && Trunk.OutputSize % steps == 0,
            "the rules are wrong"
        );
        Require.That(Head.InputSize == Trunk.OutputSize + ((long)steps * rules.Columns), "the head does not fit");
        Require.That(ends.Shape.SequenceEqual([Head.OutputSize, Modes]), "a transition is wrong");
    }

    public Pipeline Gate { get; }

    public Pipeline Steady { get; }

    public Pipeline Trunk { get; }

    public Pipeline Head { get; }

    public int Steps { get; }

    public FloatTensor Ends { get; }

    public FloatTensor Rules { get; }

    /// <summary>The working space that the branches share.</summary>
    public int BranchStateSize { get; }

    public IEnumerable<(string Name, Pipeline Branch)> Branches => BranchNames.Zip([Gate, Steady, Trunk, Head]);

    public int Modes => Steady.OutputSize;

    public override int InputSize => Steady.InputSize;

    public override int OutputSize => Modes + 1;

    /// <summary>
    /// A branch's working space, the kept probabilities, the trunk's output, the head's input and output.
    /// </summary>
    public override long StateSize =>
        (long)BranchStateSize + Modes + Trunk.OutputSize + Head.InputSize + Head.OutputSize;

    public override int ParameterCount =>
        Gate.ParameterCount + Steady.ParameterCount + Trunk.ParameterCount + Head.ParameterCount;

    private static string[] BranchNames => ["gate", "steady", "trunk", "head"];

    public static CascadeStage From(StageRecord record) =>
        new(
            [.. BranchNames.Select(name => Pipeline.From(record.Branches[name]))],
            record.Whole("steps"),
            record.Tensors["ends"],
            record.Tensors["rules"]
        );

    /// <summary>The chance that each transition can come next, given the chance of each mode.</summary>
    public static void ApplyRules(FloatTensor rules, ReadOnlySpan<float> modes, Span<float> transitions)
    {
        transitions.Clear();
        for (int index = 0; index < rules.Values.Length; index++)
        {
            transitions[index % rules.Columns] += modes[index / rules.Columns] * rules.Values[index];
        }
    }

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        var working = state[..BranchStateSize];
        var lastSteady = state.Slice(BranchStateSize, Modes);
        Gate.Apply(input, output, working);

        // A transition needs a steady mode before it, so the first window is always taken as steady.
        bool isSteady = call == 0 || output[0] >= output[1];
        Steady.Apply(input, output, working);
        if (isSteady)
        {
            Softmax.Apply(output[..Modes], lastSteady);
            output[Modes] = -1;
            return;
        }

        var features = state.Slice(BranchStateSize + Modes, Trunk.OutputSize);
        var joined = state.Slice(BranchStateSize + Modes + Trunk.OutputSize, Head.InputSize);
        var chances = state[^Head.OutputSize..];
        Trunk.Apply(input, features, working);
        int units = Trunk.OutputSize / Steps;
        for (int step = 0; step < Steps; step++)
        {
            var row = joined.Slice(step * (units + Rules.Columns), units + Rules.Columns);
            features.Slice(step * units, units).CopyTo(row);
            ApplyRules(Rules, lastSteady, row[units..]);
        }

        Head.Apply(joined, chances, working);
        Softmax.Apply(chances, chances);
        NarrowModes(chances, output);
    }

    public override StageRecord ToRecord()
    {
        var record = new StageRecord(Kind)
        {
            Numbers = { ["steps"] = Steps },
            Tensors = { ["ends"] = Ends, ["rules"] = Rules },
        };
        foreach (var (name, branch) in Branches)
        {
            record.Branches[name] = branch.ToRecords();
        }

        return record;
    }

    private void NarrowModes(ReadOnlySpan<float> chances, Span<float> output)
    {
        for (int mode = 0; mode < Modes; mode++)
        {
            float chance = 1e-12f;
            for (int transition = 0; transition < chances.Length; transition++)
            {
                chance += chances[transition] * Ends.Row(transition)[mode];
            }

            output[mode] += MathF.Log(chance);
        }

        output[Modes] = Softmax.IndexOfHighest(chances);
    }
}
