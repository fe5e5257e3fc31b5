using Locomode.Bench;

switch (args)
{
    case ["faults", .. var sets]:
        foreach (string set in sets)
        {
            var held = HeldOut.Of(set);
            FaultBench.Run(held, set);
            UnfamiliarBench.Run(held, set);
        }

        return 0;
    case ["unfamiliar", .. var sets]:
        Array.ForEach(sets, set => UnfamiliarBench.Run(HeldOut.Of(set), set));
        return 0;
    case ["align", .. var sets]:
        Array.ForEach(sets, set => AlignBench.Run(HeldOut.Of(set), set));
        return 0;
    case ["findings", .. var sets]:
        FindingBench.Run(sets);
        return 0;
    case ["labels", .. var sets]:
        FindingBench.RunOnLabels(sets);
        return 0;
    case ["cycle", .. var sets]:
        Array.ForEach(sets, CycleBench.Run);
        return 0;
    case ["people", var set]:
        NewPeopleBench.Run(HeldOut.Of(set));
        return 0;
    case ["live", var model, var recording]:
        LiveBench.Run(model, recording);
        return 0;
    case ["step", var recording, .. var models] when models.Length > 0:
        StepBench.Run(recording, models);
        return 0;
    case ["outputs"]:
        OutputReadingBench.Run();
        return 0;
    case ["reading", var set]:
        ReadingBench.Run(set);
        return 0;
    case ["speed", var set, .. var parts]:
        SpeedBench.Run(set, parts);
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: faults DATA... | unfamiliar DATA... | align DATA... | people DATA | live MODEL RECORDING "
                + "| reading DATA | outputs | cycle DATA[=CHANNELS]... "
                + "| findings DATA... | labels DATA... | speed DATA [training] [tick] [tool] | step RECORDING MODEL..."
        );
        return 2;
}
