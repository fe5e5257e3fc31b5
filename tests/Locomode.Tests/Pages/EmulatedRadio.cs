using System.Collections.Concurrent;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.Playwright;

namespace Locomode.Tests.Pages;

/// <summary>
/// Simulated sensors behind Chromium's own Web Bluetooth. Its emulation cannot notify, but a read raises the same
/// event.
/// </summary>
internal sealed class EmulatedRadio(ICDPSession session)
{
    // Keeps hold of each characteristic that the page subscribes to, so that it can be read.
    private const string Remember = """
        window.subscribed = {};
        const start = BluetoothRemoteGATTCharacteristic.prototype.startNotifications;
        BluetoothRemoteGATTCharacteristic.prototype.startNotifications = async function () {
          await start.call(this);
          return (subscribed[this.service.device.name] = this);
        };
        """;

    private readonly ConcurrentDictionary<string, ConcurrentQueue<byte[]>> _unread = new();
    private readonly Dictionary<string, Sensor> _sensors = [];

    public static Kind Movesense => new("8f68223d-01df-3097-2e45-01a046aada78", "00000001-0000-1000-8000-00805f9b34fb");

    public static Kind Uart => new("6e400001-b5a3-f393-e0a9-e50e24dcca9e", "6e400003-b5a3-f393-e0a9-e50e24dcca9e");

    public static Kind MicroBit =>
        new(Uart.Service, "6e400002-b5a3-f393-e0a9-e50e24dcca9e", "indicate", Written: Uart.Characteristic);

    public static Kind StockMovesense =>
        new(
            "34802252-7185-4d5d-b431-630e7050e8f0",
            "34800002-7185-4d5d-b431-630e7050e8f0",
            Written: "34800001-7185-4d5d-b431-630e7050e8f0"
        );

    /// <summary>What the page has written to any sensor.</summary>
    public Channel<byte[]> Writes { get; } = Channel.CreateUnbounded<byte[]>();

    /// <summary>Whether the sensors answer a request to connect.</summary>
    public bool InRange { get; set; } = true;

    public static async Task<EmulatedRadio> Start(Browser browser)
    {
        var session = await browser.Session();
        var radio = new EmulatedRadio(session);
        session.Event("BluetoothEmulation.gattOperationReceived").OnEvent += (_, asked) =>
            radio.AnswerLink(asked!.Value);
        session.Event("BluetoothEmulation.characteristicOperationReceived").OnEvent += (_, asked) =>
            radio.AnswerValue(asked!.Value);
        await radio.Order("enable", new() { ["state"] = "powered-on", ["leSupported"] = true });
        return radio;
    }

    public async Task Wear(string name, Kind kind)
    {
        string address = $"0C:8C:DC:00:00:0{_sensors.Count + 1}";
        await Order(
            "simulatePreconnectedPeripheral",
            new()
            {
                ["address"] = address,
                ["name"] = name,
                ["manufacturerData"] = Array.Empty<object>(),
                ["knownServiceUuids"] = new[] { kind.Service },
            }
        );
        await Offer(name, address, kind);
    }

    /// <summary>Taps a button of the page, and picks a sensor in the browser's own list.</summary>
    public async Task Choose(IPage page, string button, string name)
    {
        await page.EvaluateAsync($"() => {{ if (!window.subscribed) {{ {Remember} }} }}");
        var prompts = await page.Context.NewCDPSessionAsync(page);
        var found = new TaskCompletionSource<Dictionary<string, object>>();
        prompts.Event("DeviceAccess.deviceRequestPrompted").OnEvent += (_, prompt) =>
        {
            var devices = prompt!.Value.GetProperty("devices").EnumerateArray();
            foreach (var device in devices.Where(device => Text(device, "id") == _sensors[name].Address))
            {
                found.TrySetResult(new() { ["id"] = Text(prompt.Value, "id"), ["deviceId"] = Text(device, "id") });
            }
        };
        await prompts.SendAsync("DeviceAccess.enable");
        await page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).First.ClickAsync();
        await prompts.SendAsync("DeviceAccess.selectPrompt", await found.Task.WaitAsync(Tool.Patience));
        await prompts.DetachAsync();
    }

    /// <summary>Sends one packet, once the page listens to that sensor.</summary>
    public async Task Notify(IPage page, string name, byte[] packet)
    {
        _unread[_sensors[name].Characteristic].Enqueue(packet);
        await page.EvaluateAsync(
                """
                async (name) => {
                  while (!subscribed[name]) await new Promise((resolve) => setTimeout(resolve, 10));
                  await subscribed[name].readValue();
                }
                """,
                name
            )
            .WaitAsync(Tool.Patience);
    }

    public async Task Drop(IPage page, string name)
    {
        await page.EvaluateAsync("(name) => delete subscribed[name]", name);
        await Order("simulateGATTDisconnection", new() { ["address"] = _sensors[name].Address });

        // The emulation forgets a sensor's services with its link.
        await Offer(name, _sensors[name].Address, _sensors[name].Kind);
    }

    private static string Text(JsonElement json, string key) => json.GetProperty(key).GetString()!;

    private async Task Offer(string name, string address, Kind kind)
    {
        string service = await Add("Service", new() { ["address"] = address, ["serviceUuid"] = kind.Service });
        if (kind.Written is not null)
        {
            await Add(
                "Characteristic",
                new()
                {
                    ["serviceId"] = service,
                    ["characteristicUuid"] = kind.Written,
                    ["properties"] = new Dictionary<string, object> { ["write"] = true },
                }
            );
        }

        string characteristic = await Add(
            "Characteristic",
            new()
            {
                ["serviceId"] = service,
                ["characteristicUuid"] = kind.Characteristic,
                ["properties"] = new Dictionary<string, object> { ["read"] = true, [kind.Sending] = true },
            }
        );
        const string clientConfiguration = "00002902-0000-1000-8000-00805f9b34fb";
        await Add(
            "Descriptor",
            new() { ["characteristicId"] = characteristic, ["descriptorUuid"] = clientConfiguration }
        );
        _unread[characteristic] = new();
        _sensors[name] = new Sensor(address, kind, characteristic);
    }

    private async Task<string> Add(string what, Dictionary<string, object> arguments) =>
        Text((await Order($"add{what}", arguments))!.Value, $"{what.ToLowerInvariant()}Id");

    private Task<JsonElement?> Order(string command, Dictionary<string, object> arguments) =>
        session.SendAsync($"BluetoothEmulation.{command}", arguments);

    private void AnswerLink(JsonElement asked)
    {
        const int timedOut = 8;
        _ = Order(
            "simulateGATTOperationResponse",
            new()
            {
                ["address"] = Text(asked, "address"),
                ["type"] = Text(asked, "type"),
                ["code"] = InRange ? 0 : timedOut,
            }
        );
    }

    private void AnswerValue(JsonElement asked)
    {
        string id = Text(asked, "characteristicId");
        Dictionary<string, object> answer = new()
        {
            ["characteristicId"] = id,
            ["type"] = Text(asked, "type"),
            ["code"] = 0,
        };
        if (Text(asked, "type") == "read" && _unread[id].TryDequeue(out byte[]? packet))
        {
            answer["data"] = Convert.ToBase64String(packet);
        }

        if (Text(asked, "type") == "write")
        {
            Writes.Writer.TryWrite(Convert.FromBase64String(Text(asked, "data")));
        }

        _ = Order("simulateCharacteristicOperationResponse", answer);
    }

    /// <summary>A service, its characteristic that sends and how, and any that is written to.</summary>
    internal sealed record Kind(
        string Service,
        string Characteristic,
        string Sending = "notify",
        string? Written = null
    );

    private sealed record Sensor(string Address, Kind Kind, string Characteristic);
}
