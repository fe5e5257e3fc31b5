using Locomode.Live.Sources;

namespace Locomode.Tests.Live;

public class SerialLinesTests : Scratch
{
    // Each pair is DTR and RTS. "01" holds an ESP32 in reset, and "10" straight after it starts its bootloader.
    [Theory]
    [InlineData("", "")]
    [InlineData(":115200:rts=0", "10")]
    [InlineData(":dtr=0:rts=0", "10 00")]
    [InlineData(":dtr=0", "01")]
    public async Task Opening_a_port_never_resets_a_board_unasked(string choices, string changes)
    {
        Needs.That(OperatingSystem.IsLinux(), "the lines are watched through Linux's loader");
        string source = Path.Combine(Needs.Repository, "tests/Locomode.Tests/Live/modem_lines.c");
        string links = Directory.CreateTempSubdirectory("locomode").FullName;
        var (port, watcher) = (Path.Combine(links, "port"), Path.Combine(links, "lines.so"));
        try
        {
            Tool.RunProgram(Needs.Program("gcc"), "-shared", "-fPIC", source, "-ldl", "-o", watcher).Succeeded();
            using var board = new Running(Tool.StartProgram(Needs.Program("socat"), "STDIN", $"PTY,link={port},rawer"));
            string[] call = ["stream", Save(Lab.Modes), "--from", $"serial:{port}{choices}"];
            using var stream = new Running(
                Tool.StartProgram("env", [$"LD_PRELOAD={watcher}", "dotnet", Tool.Built("locomode"), .. call])
            );
            List<string> said = [];
            do
            {
                said.Add(await stream.Process.StandardError.NextLine());
            } while (!said[^1].Contains("reading"));
            var seen = said.Where(line => line.StartsWith("lines ", StringComparison.Ordinal));
            Assert.Equal(changes, string.Join(' ', seen.Select(line => line[^2..])));
        }
        finally
        {
            Directory.Delete(links, recursive: true);
        }
    }

    [Theory]
    [InlineData("COM3", "COM3", 115_200, true, true)]
    [InlineData("//COM3@9600:RTS=0", "COM3", 9600, true, false)]
    [InlineData("/dev/pci-0:1.0:921600:rts=1:dtr=0", "/dev/pci-0:1.0", 921_600, false, true)]
    public void An_address_has_a_port_a_speed_and_lines(string text, string port, int baud, bool dtr, bool rts) =>
        Assert.Equal(new SerialAddress(port, baud, dtr, rts), SerialAddress.Parse(text));

    [Theory]
    [InlineData("serial:COM3:dtr=maybe", "dtr=maybe")]
    [InlineData("serial:COM3:9600:cts=1", "cts=1")]
    [InlineData("serial:COM3:dtr=0:9600", "PORT[:BAUD][:dtr")]
    [InlineData("serial:", "Name the serial port")]
    public void A_wrong_address_is_refused(string source, string mention) =>
        Tool.Run("stream", Save(Lab.Modes), "--from", source).Failed(2, mention);
}
