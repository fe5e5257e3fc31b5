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
        string[] sanitized = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];
        AssertBuildsAsHost(model, weights, folder, sanitized, recordings);
    }

    /// <summary>
    /// Compiles what was exported to a folder with these flags, and compares every row with the library's.
    /// </summary>
    public static void AssertBuildsAsHost(
        Model model,
        string weights,
        string folder,
        string[] flags,
        params Recording[] recordings
    )
    {
        var host = weights == "int8" ? Int8Form.Of(model) : model;
        string program = Path.Combine(folder, "play");
        string[] sources = ["-I", folder, Source("play.c"), .. Directory.GetFiles(folder, "*.c")];
        Tool.RunProgram(Needs.Program("gcc"), ["-std=c99", .. Strict, .. flags, .. sources, "-lm", "-o", program])
            .Succeeded();

        // Fast maths rounds otherwise, which 8-bit networks turn into whole steps.
        double mostNotClose = weights == "int8" && flags.Contains("-Ofast") ? 0.15 : 0.005;
        foreach (var recording in recordings)
        {
            File.WriteAllBytes($"{program}.bin", MemoryMarshal.AsBytes(recording.Values.AsSpan()));
            new CComparison(host, mostNotClose).AssertSame(recording, Tool.RunProgram(program, $"{program}.bin").Lines);
        }
    }
}
