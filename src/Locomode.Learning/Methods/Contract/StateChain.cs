namespace Locomode.Learning.Methods.Contract;

/// <summary>Each label as states passed through from left to right, in label order.</summary>
/// <param name="StatesPerLabel">How many states each label has.</param>
/// <param name="Leaving">For each state, the chance of moving on at the next score.</param>
/// <param name="Successors">[from, to]: how often one label follows another, if the method has its own view.</param>
internal sealed record StateChain(int StatesPerLabel, double[] Leaving, double[,]? Successors = null);
