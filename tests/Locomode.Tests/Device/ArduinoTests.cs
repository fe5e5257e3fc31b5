using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Locomode.Export.C;
using Locomode.Export.Int8;
using Locomode.Learning.Methods;

namespace Locomode.Tests.Device;

public partial class ArduinoTests : Scratch
{
    private const string Hardware = "/usr/share/arduino/hardware";

    // An AVR reads the wrong memory through a plain pointer into a table, and only this warning tells.
    private static readonly string[] ForMega =
    ["-mmcu=atmega2560", "-Wall", "-Wextra", "-Werror", "-Waddr-space-convert"];

    public static TheoryData<string> Methods => [.. MethodCatalogue.All.Select(method => method.Name)];

    [Theory]
    [InlineData("tcn_phase", "int8")]
    [InlineData("tree", "float")]
    public void The_sketch_passes_its_self_test_on_an_emulated_mega_and_decides_as_the_host(string name, string weights)
    {
        string path = Stored(name);
        var model = Model.Load(path);
        Build(path, "mega:cpu=atmega2560", weights).Succeeded();

        // Rows with and without a time, one with an empty cell, and a torn one.
        var recognizer = new Recognizer(weights == "int8" ? Int8Form.Of(model) : model);
        var input = new StringBuilder();
        List<Decision> expected = [];
        for (int row = 0; row < 12; row++)
        {
            float[] sample = Lab.Unseen.Modes.Sample(900 + row).ToArray()[..model.Channels.Count];
            sample = [.. sample.Select((value, at) => row == 7 || (row, at) == (5, 1) ? float.NaN : value)];
            var cells = sample.Select(value => float.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture));
            input.Append(row == 7 ? "0.3" : (row % 2 == 0 ? "" : "12.5, ") + string.Join(',', cells)).Append("\r\n");
            expected.Add(recognizer.Step(row / model.SampleRateHz, sample));
        }

        string[] lines = Emulate(input.ToString());
        Assert.Equal("# self-test passed: 0 decisions differ", lines[0]);
        Assert.Equal($"# send {string.Join(',', model.Channels)}", lines[1]);
        string[][] decisions = [.. lines[3..].Where(line => line[0] != '#').Select(line => line.Split(','))];
        Assert.Equal(expected.Select(one => one.Label), decisions.Select(cells => cells[0]));
        Assert.All(expected.Zip(decisions), pair =>
            Assert.Equal(pair.First.Confidence, float.Parse(pair.Second[1], CultureInfo.InvariantCulture), 0.005f)
        );
    }

    [Fact]
    public void A_model_that_cannot_fit_says_so_and_nothing_else()
    {
        var outcome = Build(Save(Lab.Modes), "uno", "float");
        Assert.NotEqual(0, outcome.Code);
        string error = Assert.Single((outcome.Output + outcome.Error).Split('\n'), line => line.Contains("error:"));
        Assert.Contains("#error \"The model knee does not fit this board", error);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_links_for_avr_and_keeps_its_tables_out_of_ram(string method)
    {
        var model = method == "lreal" ? Model.Load(Stored(method)) : Lab.Trained(method, phases: method == "tcn");
        CProgram.Write(new CExport(model, "knee", 100), Folder);

        // Whether these models fit is not the question here.
        File.WriteAllLines(At("knee.h"), File.ReadAllLines(At("knee.h")).Where(line => !line.Contains("#error")));
        string[] files = [At("knee.c"), "-nostartfiles", "-lm", "-o", At("knee.elf")];
        Tool.RunProgram(Needs.Program("avr-gcc"), ["-std=gnu99", .. ForMega, .. files]).Succeeded();
        string[] sizes = Tool.RunProgram("avr-size", At("knee.elf")).Lines[1].Split('\t');
        Assert.InRange(int.Parse(sizes[1], CultureInfo.InvariantCulture), 1, 800);
    }

    [Fact]
    public void A_name_that_would_hide_a_header_of_arduinos_is_refused() =>
        Tool.Run("export", Save(Lab.Modes), "--format", "arduino", "--out", Folder, "--name", "Arduino")
            .Failed(2, "model_Arduino");

    // The stored models are the smallest at hand.
    private static string Stored(string name) =>
        Path.Combine(Needs.Repository, $"tests/Locomode.Tests/Stored/format1/{name}.model");

    [GeneratedRegex(@"\e\[32m(.*)\.\.\n")]
    private static partial Regex SerialLine();

    private Outcome Build(string model, string board, string weights)
    {
        string builder = Needs.Program("arduino-builder");
        Needs.That(Directory.Exists(Hardware), "Arduino's AVR core is not installed");
        string[] choices = ["--format", "arduino", "--name", "knee", "--weights", weights];
        Tool.Run(["export", model, .. choices, "--out", At("all/knee")]).Succeeded();
        Directory.CreateDirectory(At("build"));
        return Tool.RunProgram(
            builder,
            [
                .. new[] { "-compile", "-fqbn", $"arduino:avr:{board}", "-libraries", At("all") },
                .. new[] { "-hardware", Hardware, "-hardware", "/usr/share/arduino-builder", "-tools", "/usr/bin" },

                // Debian's core uses a macro that its compiler lacks.
                .. new[] { "-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9" },
                .. new[] { "-prefs", "compiler.c.extra_flags=-Werror=addr-space-convert" },
                .. new[] { "-build-path", At("build"), At("all/knee/examples/knee_serial/knee_serial.ino") },
            ]
        );
    }

    // simavr takes the serial port's input as a waveform, and stops at its end. It starts after the self-test.
    private string[] Emulate(string input)
    {
        List<string> wave = ["$timescale 1us $end", "$var wire 8 ! uar0_0 $end", "$enddefinitions $end"];
        wave.AddRange(["#0", "b00001010 !"]);
        long timeUs = 6_000_000;
        foreach (char letter in input + "\n")
        {
            wave.AddRange([$"#{timeUs}", $"b{(int)letter:B8} !"]);
            timeUs += letter == '\n' ? 60_000 : 200;
        }

        string[] board = ["-m", "atmega2560", "-f", "16000000", "--input", Write("input.vcd", wave)];
        var outcome = Tool.RunProgram(Needs.Program("simavr"), [.. board, At("build/knee_serial.ino.elf")]);
        return [.. SerialLine().Matches(outcome.Error).Select(match => match.Groups[1].Value)];
    }
}
