using System.Text.Json;
using Locomode.Storage;

namespace Locomode;

/// <summary>
/// A trained mode or phase model. It never changes, so any number of recognisers on any threads can share one.
/// </summary>
public sealed class Model
{
    internal Model(ModelParts parts)
    {
        parts.Validate();
        Parts = parts;
        Channels = Array.AsReadOnly(parts.Channels);
        Labels = Array.AsReadOnly(parts.Outputs.Leading.Labels);
        Transitions = Array.AsReadOnly(parts.Transitions);
        Outputs = Array.AsReadOnly([.. parts.Outputs.Labels.Skip(1).Select(output => output.Name)]);
        Targets = Array.AsReadOnly([.. parts.Outputs.Targets.Select(target => target.Name)]);
        HasCycle = parts.Outputs.Cycle is not null;
        ShowsStrideRate = HasCycle && parts.Outputs.HasSeveralColumns;
    }

    /// <summary>The channels of a sample, in the order that <see cref="Recognizer.Step"/> takes them.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>The modes or phases that the model tells apart; one empty label if it was trained on none.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The values that <see cref="Decision.Transition"/> can take. Most methods have none.</summary>
    public IReadOnlyList<string> Transitions { get; }

    /// <summary>The names of further columns of labels, in the order of <see cref="Recognizer.Outputs"/>.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>The names of the numbers that it estimates, in the order of <see cref="Recognizer.Targets"/>.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>Whether decisions carry a cycle and a stride rate, from phases or from a column of their own.</summary>
    public bool HasCycle { get; }

    /// <summary>
    /// The rate of the training recordings. Samples may come at another: their times drive the model.
    /// </summary>
    public double SampleRateHz => Parts.SampleRateHz;

    /// <summary>Whether the labels are the phases of a stride, so that decisions carry a cycle.</summary>
    public bool IsPhaseModel => Parts.Outputs.Leading.IsPhases;

    internal ModelParts Parts { get; }

    /// <summary>The phase that starts at initial contact; null for a mode model.</summary>
    internal string? FirstPhase => Parts.Outputs.Leading.FirstPhase;

    internal bool HasLabels => Labels.Count > 1;

    /// <summary>
    /// Whether the stride rate is among its columns, which it never was for a single column of labels.
    /// </summary>
    internal bool ShowsStrideRate { get; }

    /// <summary>The labels of one of <see cref="Outputs"/>.</summary>
    public IReadOnlyList<string> LabelsOf(int output) => Array.AsReadOnly(Parts.Outputs.Labels[1..][output].Labels);

    /// <summary>Reads a model file.</summary>
    /// <exception cref="ModelFileException">The file is not a whole model that this release can run.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Model Load(string path)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path);
    }

    /// <summary>Reads a model from the rest of a stream, such as an embedded resource, and leaves it open.</summary>
    /// <exception cref="ModelFileException">The bytes are not a whole model that this release can run.</exception>
    public static Model Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Read(stream, "the model");
    }

    private static Model Read(Stream stream, string name)
    {
        try
        {
            return new Model(ModelReader.Read(stream));
        }
        catch (InvalidDataException cause)
        {
            throw new ModelFileException($"{name} is not a usable Locomode model: {cause.Message}.", cause);
        }
        catch (Exception cause)
            when (cause
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or OverflowException
                        or ArgumentException
                        or IndexOutOfRangeException
            )
        {
            throw new ModelFileException($"{name} is not a usable Locomode model: its header is damaged.", cause);
        }
    }
}
