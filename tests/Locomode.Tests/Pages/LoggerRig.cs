using System.Text.Json.Nodes;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Live.Monitoring.Logging;

namespace Locomode.Tests.Pages;

/// <summary>The monitor's half of the Bluetooth logger, on a simulated clock.</summary>
internal sealed class LoggerRig : IDisposable
{
    private readonly string _folder;
    private readonly SensorRows _rows = new(100, Plan);
    private readonly Logbook _logbook;
    private long _events;

    public LoggerRig(string folder, params Model[] models)
    {
        _folder = folder;
        var ensemble = new Ensemble([.. models.Select(model => ("test.model", model))], _ => { });
        _logbook = new Logbook(folder, [], () => ensemble.Mended);
        View = new LiveView(ensemble);
        Logger = new BluetoothLogger(_rows, ensemble, View, _logbook, () => NowS);
    }

    public static ReadPlan Plan => new() { Needs = new() { IgnoreLabels = true } };

    public double NowS { get; set; }

    public string Label => (string)_logbook.Json(View.Colours)["label"]!;

    public LiveView View { get; }

    public BluetoothLogger Logger { get; }

    public JsonNode Decision => View.Json(Logger.Channels, 0)["decisions"]![0]!;

    public JsonNode Sensor => Logger.Json()["sensors"]![0]!;

    public PageEvent[] Numbered(IEnumerable<PageEvent> events) =>
        [.. events.OrderBy(one => one.Ms).Select(one => one with { Number = ++_events })];

    public void Play(IEnumerable<PageEvent> events, double recordFromS = double.PositiveInfinity)
    {
        foreach (var one in Numbered(events))
        {
            if (one.Ms > 1000 * recordFromS && !_logbook.IsRecording)
            {
                Logger.StartRecording("ann", []);
            }

            NowS = one.Ms / 1000;
            Logger.Receive(new Delivery("page", one.Ms, one.Ms, [one]));
        }
    }

    public Recording Recorded()
    {
        Logger.StopRecording();
        return Assert.Single(DataSet.Load([_folder], new(), _ => { }));
    }

    public void Dispose()
    {
        _logbook.Dispose();
        _rows.Dispose();
    }
}
