using System.Text;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Live.Monitoring.Logging;
using Locomode.Tests.Commands;

namespace Locomode.Tests.Pages;

public sealed class MendedMonitorTests : Scratch
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bluetooth_lines_and_their_recording_reach_a_model_with_its_mend_made_once(bool withDataset)
    {
        var mended = Lab.Unseen.Modes.Slice(0, 1500);
        var model = MendedModelTests.Mending(Lab.Modes);
        var choices = new ReadChoices
        {
            DatasetFile = withDataset ? Write("lab/locomode.yaml", MendedModelTests.Yaml) : null,
        };
        var ensemble = new Ensemble([("test.model", model)], Assert.Fail);
        var view = new LiveView(ensemble);
        using var rows = new SensorRows(
            100,
            ReadPlan.ForOneSide(null, new ReadOptions { Choices = choices }.WithoutLabels())
        );
        using var logbook = new Logbook(At("lab"), [], () => ensemble.Mended);
        var logger = new BluetoothLogger(rows, ensemble, view, logbook, () => 0);
        logger.Add("page", "", "uart", "board");
        foreach (var (number, line) in Lab.Lines(MendedModelTests.Raw(mended)).Index())
        {
            double ms = 10.0 * number;
            logger.Receive(
                new Delivery("page", ms, ms, [new(number + 1, ms, "", Encoding.ASCII.GetBytes($"{line}\n"))])
            );
            if (number == 100)
            {
                logger.StartRecording("ann", []);
            }
        }

        logger.StopRecording();
        var decision = view.Json(logger.Channels, 0)["decisions"]![0]!;
        var expected = Lab.Decide(Lab.Modes, mended)[^1];
        Assert.Equal((expected.Label, "ok"), ((string?)decision["label"], (string?)decision["status"]));

        var recorded = DataSet.Load([At("lab")], ReadOptions.For(model), Assert.Fail)[0];
        int gyro = Array.IndexOf(mended.Channels, model.Parts.Mends[0].Channels.Single());
        Assert.Equal(mended.Column(gyro).Max(), recorded.Column(gyro).Max(), 0.05 * mended.Column(gyro).Max());
    }
}
