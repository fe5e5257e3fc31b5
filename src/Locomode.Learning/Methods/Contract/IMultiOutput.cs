using Locomode.Stages;

namespace Locomode.Learning.Methods.Contract;

/// <summary>A method that learns any list of outputs, and not one column of labels alone.</summary>
internal interface IMultiOutput
{
    /// <summary>Its trained stages without some of the last one's values.</summary>
    Stage[] Without(IReadOnlyList<Stage> stages, Range values);
}
