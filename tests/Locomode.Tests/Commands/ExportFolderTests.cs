using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Commands;

/// <summary>An export replaces its own files, and no others.</summary>
public class ExportFolderTests : Scratch
{
    [Theory]
    [InlineData("c", "knee.h")]
    [InlineData("c", "knee.c")]
    [InlineData("c", "knee_selftest.c")]
    [InlineData("c", "knee_shared.c")]
    [InlineData("c", "knee.py")]
    [InlineData("arduino", "src/knee.c")]
    [InlineData("onnx", "knee.onnx")]
    public void A_users_file_stops_it_before_anything_is_written(string format, string file)
    {
        const string text = "/* My controller. It calls the Locomode model. */";
        string own = Write($"out/{file}", text);

        Export("{mode.model}", format).Failed(1, $"{file} was not written by Locomode", "--name");

        Assert.Equal([text], Written().Values);
        Assert.Equal(text, File.ReadAllText(own));
    }

    [Theory]
    [InlineData("c")]
    [InlineData("arduino")]
    [InlineData("onnx")]
    public void Its_own_files_are_replaced_without_a_word(string format)
    {
        Export("{phase.model}", format).Succeeded();
        var wanted = Written();
        Export("{mode.model}", format).Succeeded();
        Assert.NotEqual(wanted, Written());
        foreach (var (path, text) in Written().Where(_ => format != "onnx"))
        {
            File.WriteAllText(path, text.ReplaceLineEndings("\r\n"));
        }

        Assert.Equal("", Export("{phase.model}", format).Succeeded().Error);
        Assert.Equal(wanted, Written());
    }

    [Theory]
    [InlineData("c", "knee.h", "/* A Locomode model with its whole recogniser: guard, clock, stages and decoder. C99;")]
    [InlineData("c", "knee.c", "/* Written by 'locomode export'. Change the model and export it again, rather than")]
    [InlineData(
        "c",
        "knee_shared.c",
        "/* For a shared library, which knee.py and opensourceleg's CompiledController load."
    )]
    [InlineData("c", "knee.py", "\"\"\"Runs an exported Locomode model from Python. Build the library beside this")]
    [InlineData("c", "CMakeLists.txt", "# Written by 'locomode export'. Each model in this folder becomes a static")]
    [InlineData(
        "c",
        "knee_selftest.c",
        "/* Checks that the model gives on this processor and compiler the decisions that Locomode gave. The samples"
    )]
    [InlineData(
        "arduino",
        "examples/knee_serial/knee_serial.ino",
        "// Runs the self-test of the model knee, then reads samples from the serial port and prints a decision"
    )]
    public void So_are_those_of_the_releases(string format, string file, string opening)
    {
        string earlier = Write($"out/{file}", $"{opening}\nas released");

        Assert.Equal("", Export("{mode.model}", format).Succeeded().Error);

        Assert.DoesNotContain("as released", File.ReadAllText(earlier));
    }

    [Fact]
    public void An_edit_is_the_users_work()
    {
        Export("{mode.model}", "arduino").Succeeded();
        string sketch = At("out/examples/knee_serial/knee_serial.ino");
        File.AppendAllText(sketch, "void drive_the_knee() {}\n");

        Assert.Contains("knee_serial.ino has been edited", Export("{phase.model}", "arduino").Succeeded().Error);
        Assert.Contains("drive_the_knee", File.ReadAllText(sketch));

        File.WriteAllText(At("out/src/knee.c"), $"#include \"mine.h\"\n{File.ReadAllText(At("out/src/knee.c"))}");
        var before = Written();
        Export("{mode.model}", "arduino").Failed(1, "knee.c has been edited");
        Assert.Equal(before, Written());
    }

    private Outcome Export(string model, string format) =>
        Tool.Run(new CallFiles(Folder).Fill(["export", model, "--format", format, "--name", "knee", "--out", "{out}"]));

    private Dictionary<string, string> Written() =>
        Directory.GetFiles(At("out"), "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllText);
}
