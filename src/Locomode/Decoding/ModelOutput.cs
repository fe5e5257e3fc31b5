namespace Locomode.Decoding;

/// <summary>One thing that a model gives. Each kind is a record that derives from this.</summary>
/// <param name="Name">The column that it was learned from; empty if there was none.</param>
internal abstract record ModelOutput(string Name)
{
    /// <summary>For a forecast, how far ahead it is. Otherwise 0.</summary>
    public double HorizonMs { get; init; }

    /// <summary>How many of the last stage's values are its own.</summary>
    public abstract int Width { get; }

    /// <summary>What it adds to the columns of decisions, in the order in which its decoder writes them.</summary>
    public abstract IEnumerable<DecisionColumn> Columns(bool leads);

    /// <summary>What turns its values into decisions, for one stream.</summary>
    public abstract OutputDecoder NewDecoder(OutputList outputs);

    public abstract void Validate(OutputList outputs, int channels);
}
