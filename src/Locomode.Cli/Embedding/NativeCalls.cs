using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Locomode.Cli.Embedding;

/// <summary>What the Python package calls, once it has loaded this program's runtime into its own process.</summary>
internal static unsafe class NativeCalls
{
    /// <summary>Returns JSON, for <see cref="FreeText"/>: the model's names and a handle, or else an error.</summary>
    [UnmanagedCallersOnly]
    public static nint Open(nint path)
    {
        JsonObject answer;
        try
        {
            var recognizer = new EmbeddedRecognizer(Model.Load(Marshal.PtrToStringUTF8(path)!));
            answer = recognizer.Description();
            answer["handle"] = (long)GCHandle.ToIntPtr(GCHandle.Alloc(recognizer));
        }
        catch (Exception failure)
        {
            // One that got out of here would end the caller's process.
            answer = new JsonObject { ["error"] = failure.Message };
        }

        return Marshal.StringToCoTaskMemUTF8(answer.ToJsonString());
    }

    [UnmanagedCallersOnly]
    public static void FreeText(nint text) => Marshal.FreeCoTaskMem(text);

    /// <summary>The input is the time, and then as many values as there are channels.</summary>
    [UnmanagedCallersOnly]
    public static void Step(nint handle, double* input, int channels, double* answers)
    {
        var recognizer = Find(handle);
        recognizer.Step(input[0], new(input + 1, channels), new(answers, recognizer.Answers));
    }

    [UnmanagedCallersOnly]
    public static void Reset(nint handle) => Find(handle).Reset();

    [UnmanagedCallersOnly]
    public static void Close(nint handle) => GCHandle.FromIntPtr(handle).Free();

    private static EmbeddedRecognizer Find(nint handle) => (EmbeddedRecognizer)GCHandle.FromIntPtr(handle).Target!;
}
