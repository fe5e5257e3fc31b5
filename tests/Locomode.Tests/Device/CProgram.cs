using System.Globalization;
using System.Runtime.InteropServices;
using Locomode.Data.Recordings;
using Locomode.Export.C;
using Locomode.Export.Int8;

namespace Locomode.Tests.Device;

/// <summary>Exports a model as C, compiles it with the strictest warnings and the sanitizers, and runs it.</summary>
internal static class CProgram
{
    public static string[] Strict { get; } =
    ["-Wall", "-Wextra", "-pedantic", "-Werror", "-Wdouble-promotion", "-Wshadow", "-Wvla", "-O1"];

    public static string Source(string file) => Path.Combine(Needs.Repository, "tests/Locomode.Tests/Device", file);

    public static void Write(CExport export, string folder)
    {
        foreach (var (file, text) in export.BoardFiles)
        {
            File.WriteAllText(Path.Combine(folder, file), text);
        }
    }

    /// <summary>Builds the model "knee" in a folder for an Arm core, and runs it in QEMU.</summary>
    public static string[] OnArm(string folder, params string[] coreAndProgram)
    {
        Needs.Program("arm-none-eabi-gcc");
        Needs.Program("qemu-system-arm");
        string script = Path.Combine(Needs.Repository, "bench/cortex-m4/run");
        return Tool.RunProgram("bash", [script, folder, .. coreAndProgram]).Lines;
    }

    public static void AssertSameAsHost(Model model, string folder, params Recording[] recordings) =>
        AssertSameAsHost(model, "float", folder, recordings);

    public static void AssertSameAsHost(Model model, string weights, string folder, params Recording[] recordings)
    {
        string path = Path.Combine(folder, "m.model");
        File.WriteAllBytes(path, Lab.Bytes(model));
        string rate = recordings[0].RateHz!.Value.ToString(CultureInfo.InvariantCulture);
        string[] choices = ["--name", "knee", "--rate", rate, "--weights", weights];
        Tool.Run(["export", path, "--format", "c", "--out", folder, .. choices]).Succeeded();
        var host = weights == "int8" ? Int8Form.Of(model) : model;
        string program = Path.Combine(folder, "play");
        Tool.RunProgram(
                Needs.Program("gcc"),
                [
                    "-std=c99",
                    .. Strict,
                    "-fsanitize=address,undefined,float-cast-overflow",
                    "-fno-sanitize-recover=all",
                    "-I",
                    folder,
                    Source("play.c"),
                    .. Directory.GetFiles(folder, "*.c"),
                    "-lm",
                    "-o",
                    program,
                ]
            )
            .Succeeded();
        foreach (var recording in recordings)
        {
            File.WriteAllBytes($"{program}.bin", MemoryMarshal.AsBytes(recording.Values.AsSpan()));
            Compare(
                Locomode.Learning.Scoring.Playback.Of(host, recording),
                Tool.RunProgram(program, $"{program}.bin").Lines
            );
        }
    }

    private static float[] Further(Locomode.Learning.Scoring.Playback host, int row)
    {
        var full = host.Further is [] ? new FullDecision(host.Decisions[row], [], []) : host.Further[row];
        return
        [
            .. full.Outputs.SelectMany(output => new[] { output.LabelIndex, output.Confidence }),
            .. full.Targets,
            .. host.Model.ShowsStrideRate ? [full.Main.StrideRateHz] : Array.Empty<float>(),
        ];
    }

    private static void Compare(Locomode.Learning.Scoring.Playback host, string[] lines)
    {
        Assert.Equal(host.Decisions.Length, lines.Length);
        int labels = host.Model.Labels.Count;
        int otherLabels = 0;
        int otherFigures = 0;
        foreach (var (row, line) in lines.Index())
        {
            float[] cells = [.. line.Split(' ').Select(cell => float.Parse(cell, CultureInfo.InvariantCulture))];
            var decision = host.Decisions[row];
            var chances = host.Probabilities.AsSpan(row * labels, labels);
            otherLabels += cells[0] == decision.LabelIndex ? 0 : 1;
            Assert.True(
                Math.Abs(chances[(int)cells[0]] - chances[decision.LabelIndex]) < 0.02,
                $"row {row} is no near tie"
            );
            Assert.True(
                (cells[2] == (int)decision.Status && cells[5] == (int)decision.Reason)
                    || Math.Abs(cells[1] - 0.6) < 0.01,
                $"row {row}: {line} for {decision}"
            );
            bool same =
                Math.Abs(cells[1] - decision.Confidence) < 0.005
                && Math.Abs(cells[3] - decision.Cycle) < 0.005
                && cells[4] == host.Model.Transitions.ToList().IndexOf(decision.Transition!)
                && cells[6..].Zip(Further(host, row), (own, hosts) => Math.Abs(own - hosts)).All(apart => apart < 0.005)
                && cells.Length == 6 + Further(host, row).Length;
            otherFigures += same ? 0 : 1;
        }

        Assert.InRange(otherLabels, 0, lines.Length / 1000);
        Assert.InRange(otherFigures, 0, lines.Length / 200);
    }
}
