using Locomode.Data.Recordings;

namespace Locomode.Learning.Experiments.Splits;

/// <summary>What one model is trained on, and what it is scored on.</summary>
/// <param name="Number">From 0. A protocol with a model for each person has several folds of one number.</param>
/// <param name="Training">The training side.</param>
/// <param name="Test">The scored side.</param>
internal sealed record Fold(int Number, Recording[] Training, Recording[] Test);
