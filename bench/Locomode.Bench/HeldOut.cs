using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Bench;

/// <summary>A default model with the seed in SEED, and the third of the people that it was not trained on.</summary>
internal sealed record HeldOut(Model Model, Recording[] Recordings)
{
    public static HeldOut Of(string set)
    {
        var fold = Protocol.Subject.Folds(DataSet.Load([set], new ReadOptions(), _ => { }), 3, seed: 1)[0];
        var settings = new Settings(MethodCatalogue.Default);
        int seed = int.Parse(Environment.GetEnvironmentVariable("SEED") ?? "1", CultureInfo.InvariantCulture);
        var model = Trainer.Train(fold.Training, settings, Rules.None, new TrainingRun { Seed = seed });
        return new HeldOut(model, fold.Test);
    }
}
