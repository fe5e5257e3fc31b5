using System.Runtime.InteropServices;
using Locomode.Data.Recordings;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Locomode.Tests.Runtime;

/// <summary>In a process of its own, since a delegate or a static table is allocated only on its first use.</summary>
public class AllocationTests : Scratch
{
    private const string Program = """
        using System;
        using System.IO;
        using System.Runtime.InteropServices;

        var recognizer = new Locomode.Recognizer(Locomode.Model.Load(args[0]));
        var timesS = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(args[1]).AsSpan());
        var values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(args[2]).AsSpan());
        int channels = values.Length / timesS.Length;
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int row = 0; row < timesS.Length; row++)
        {
            recognizer.Step(timesS[row], values.Slice(row * channels, channels));
        }

        recognizer.Step(double.NaN, []);
        recognizer.Reset();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Console.WriteLine(allocated);
        """;

    [Fact]
    public void Nothing_is_allocated_after_construction_even_on_the_first_fault()
    {
        Recording[] recordings = [Hostile.Values(Combined.Raw, 1).Recording, Hostile.Clock(Combined.Raw, 1).Recording];
        double[] timesS = [.. recordings.SelectMany(one => one.TimesS)];
        float[] values = [.. recordings.SelectMany(one => one.Values)];

        var outcome = Tool.RunProgram(
            "dotnet",
            Compiled(),
            Save(Combined.Model),
            Write("times", MemoryMarshal.AsBytes(timesS.AsSpan()).ToArray()),
            Write("values", MemoryMarshal.AsBytes(values.AsSpan()).ToArray())
        );

        Assert.Equal(["0"], outcome.Lines);
    }

    private string Compiled()
    {
        string[] ours = [Tool.Built("Locomode.Runtime"), Tool.Built("System.Numerics.Tensors")];
        string[] system = ["System.Private.CoreLib", "System.Runtime", "System.Console", "System.Memory"];
        var references = system
            .Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{name}.dll"))
            .Concat(ours)
            .Select(path => MetadataReference.CreateFromFile(path));
        using var bytes = new MemoryStream();
        var result = CSharpCompilation.Create("loop", [CSharpSyntaxTree.ParseText(Program)], references).Emit(bytes);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        Array.ForEach(ours, path => File.Copy(path, At(Path.GetFileName(path))));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "locomode.runtimeconfig.json"), At("loop.runtimeconfig.json"));
        return Write("loop.dll", bytes.ToArray());
    }
}
