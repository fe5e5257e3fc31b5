using System.Globalization;
using Locomode.Export.C;
using Locomode.Export.Int8;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Tests.Device;

public class ArmTests : Scratch
{
    private static readonly Lazy<Model> FullSized = new(() =>
        Trainer.Train(Lab.Recordings(), new Settings(MethodCatalogue.Default, [new("steps", "50")]), Rules.None, new())
    );

    // An emulator's count of instructions is the same on every run, so it can be held to a limit.
    [Theory]
    [InlineData("float", 75_000, 135, 47)]
    [InlineData("int8", 56_000, 47, 25)]
    public void The_default_model_fits_and_runs_on_an_emulated_cortex_m4(
        string weights,
        int instructions,
        int flashKb,
        int ramKb
    )
    {
        var stated = new CExport(weights == "int8" ? Int8Form.Of(FullSized.Value) : FullSized.Value, "knee", 100);
        CProgram.Write(stated, Folder);
        var figures = Figures();
        Assert.Equal(0, figures["wrong_decisions"]);
        Assert.Equal(stated.StateBytes, figures["state_bytes"]);
        Assert.InRange(figures["flash_bytes"], stated.TableBytes - 500, flashKb * 1024);
        Assert.InRange(figures["state_bytes"] + figures["static_bytes"] + figures["stack_bytes"], 1, ramKb * 1024);
        Assert.InRange(figures["worst_step_instructions"], stated.MultiplyAdds, instructions);
    }

    [Fact]
    public void The_small_size_fits_half_the_board_and_export_names_it_for_a_model_that_does_not()
    {
        var settings = new Settings(MethodCatalogue.Default, [new("size", "small"), new("steps", "50")]);
        var small = Trainer.Train(Lab.Recordings(), settings.With("watch_steps", 20), Rules.None, new());

        Assert.Contains("--set size=small", Export(FullSized.Value), StringComparison.Ordinal);
        Assert.DoesNotContain("small board", Export(small), StringComparison.Ordinal);
        var figures = Figures();
        Assert.Equal(0, figures["wrong_decisions"]);
        Assert.InRange(figures["flash_bytes"], 1, 32_000);
        Assert.InRange(figures["worst_step_instructions"], 1, 30_000);

        string Export(Model model) =>
            Tool.Run("export", Save(model, "knee.model"), "--format", "c", "--weights", "int8", "--out", Folder)
                .Succeeded()
                .Output;
    }

    [Fact]
    public void The_small_size_only_changes_defaults()
    {
        var settings = new Settings(MethodCatalogue.Default, [new("width", "20"), new("size", "small")]);

        Assert.Equal((20, 7200), (settings.Whole("width"), settings.Whole("steps")));
    }

    // Adafruit's nRF52 core compiles so.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_self_test_passes_under_fast_maths(bool isInt8)
    {
        CProgram.Write(new CExport(isInt8 ? Int8Form.Of(Combined.Model) : Combined.Model, "knee", 100), Folder);
        Needs.Program("arm-none-eabi-gcc");
        Needs.Program("qemu-system-arm");
        string script = Path.Combine(Needs.Repository, "bench/cortex-m4/run");

        Assert.Contains("wrong_decisions 0", Tool.RunProgram("env", "CFLAGS=-Ofast", "bash", script, Folder).Lines);
    }

    // A Teensy 4's linker script leaves .progmem in flash and copies .rodata to RAM.
    [Theory]
    [InlineData("-O0", ".progmem")]
    [InlineData("-Os", ".progmem")]
    [InlineData("-DKNEE_TABLES_IN_RAM", ".rodata")]
    public void On_a_teensy_4_the_tables_stay_in_flash(string flag, string section)
    {
        var export = new CExport(Int8Form.Of(Lab.Modes), "knee", 100);
        CProgram.Write(export, Folder);
        string[] teensy = ["-mcpu=cortex-m7", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv5-d16", "-D__IMXRT1062__", flag];
        string compiler = Needs.Program("arm-none-eabi-gcc");
        Tool.RunProgram(compiler, [.. teensy, "-c", At("knee.c"), "-o", At("knee.o")]).Succeeded();
        long bytes = Tool.RunProgram("arm-none-eabi-size", "-A", At("knee.o"))
            .Lines.Where(line => line.StartsWith(section, StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1])
            .Sum(size => long.Parse(size, CultureInfo.InvariantCulture));
        Assert.InRange(bytes, export.TableBytes - 500, export.TableBytes + 500);
    }

    private Dictionary<string, long> Figures() =>
        CProgram
            .OnArm(Folder)
            .Select(line => line.Split(' '))
            .ToDictionary(words => words[0], words => long.Parse(words[1], CultureInfo.InvariantCulture));
}
