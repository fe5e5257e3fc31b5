namespace Locomode.Learning.Numerics.Networks;

/// <summary>A <see cref="PairedConvolution{TLanes, TVector}"/> with vectors of any width.</summary>
internal interface IPairedConvolution
{
    /// <summary>Writes the taps' sums with the bias to the change, and the block's result to the output.</summary>
    void Forward(Weights weights, Matrix input, Matrix change, Matrix output);

    /// <summary>Adds to the weights' gradient, and turns the output's gradient into the input's.</summary>
    void Backward(Weights weights, Matrix input, Matrix change, Matrix rowGradient, Matrix weightGradient);
}
