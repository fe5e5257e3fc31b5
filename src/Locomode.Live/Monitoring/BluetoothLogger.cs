using System.Diagnostics;
using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Live.Monitoring.Logging;

namespace Locomode.Live.Monitoring;

/// <summary>
/// The logger of Sherratt (2022, sections 3.1 and 3.2). A page holds the Bluetooth links and only passes on what it
/// hears, with the time. Here that becomes rows on one clock, for the models and the recording.
/// </summary>
internal sealed class BluetoothLogger(
    SensorRows rows,
    Ensemble ensemble,
    LiveView view,
    Logbook? logbook,
    Func<double>? clockS = null
)
{
    // A page that has been silent for this long has gone, and another may take over.
    private const double PageGoneS = 1;

    // An older row is still recorded, but a decision on it would not be of the present.
    private const double StaleS = 0.5;

    // A resumed recording has room for the samples that its first packet holds from before its arrival. It waits until
    // the later time for each sensor to show what it sends.
    private const double ResumeLeadS = 1;
    private const double ResumeWaitS = 4;

    private readonly Lock _changing = new();
    private readonly Stopwatch _running = Stopwatch.StartNew();
    private readonly PendingTaps _taps = new(logbook);
    private PageClock? _page;
    private (string Person, (string Key, string Text)[] Notes)? _resuming;
    private double _pageHeardAtS = double.NegativeInfinity;
    private double _decidedAtS;
    private double _nowS;
    private string[] _lacking = ensemble.Channels;

    /// <summary>Those of the sensors that have sent a sample.</summary>
    public string[] Channels { get; private set; } = [];

    private double RunningS => clockS?.Invoke() ?? _running.Elapsed.TotalSeconds;

    private bool HearsPage => RunningS - _pageHeardAtS < PageGoneS;

    /// <summary>Raises a fault whenever rows stop coming, until the token is cancelled.</summary>
    public void Run(CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(10))
        {
            lock (_changing)
            {
                if (RunningS - _decidedAtS > LiveLoop.UsualPatience.TotalSeconds)
                {
                    _decidedAtS = RunningS;
                    view.See(_nowS, [], ensemble.Silence());
                }
            }
        }

        StopRecording();
    }

    /// <summary>Takes a sensor on, or takes it back at its place. Returns the place as it is written.</summary>
    public string Add(string page, string text, string kind, string device, string header = "")
    {
        string place = SensorRows.PlaceOf(text);
        lock (_changing)
        {
            CheckHolder(page);
            var sensor = rows.Find(place);
            if (logbook?.IsRecording == true && sensor?.Kind != kind)
            {
                throw new InputException("A recording keeps the sensors that it started with. Stop it first.");
            }

            // A board may name its columns only once, so one that comes back keeps what is known of it.
            bool isBack = sensor is { Width: > 0 } && sensor.Kind == kind && sensor.Device == device;
            sensor = isBack || logbook?.IsRecording == true ? sensor! : rows.Add(place, kind, header);
            sensor.Device = device;
            FollowChannels();
            return sensor.Place;
        }
    }

    public void Remove(string place)
    {
        lock (_changing)
        {
            if (logbook?.IsRecording == true)
            {
                throw new InputException("A recording keeps the sensors that it started with. Stop it first.");
            }

            rows.Remove(place);
            FollowChannels();
        }
    }

    /// <summary>Returns the places in it at which there is no sensor, so that the page lets go of those.</summary>
    public string[] Receive(Delivery delivery)
    {
        lock (_changing)
        {
            CheckHolder(delivery.Page);
            var page = _page?.Name == delivery.Page ? _page : TakeOver(delivery);
            double arrivedS = page.ArrivedS(delivery, RunningS);
            foreach (var one in delivery.Events.Where(one => one.Number > page.LastNumber))
            {
                Advance(page.SharedS(one.Ms), arrivedS);
                Take(one, page.SharedS(one.Ms));
                page.LastNumber = one.Number;
            }

            Advance(page.SharedS(delivery.UntilMs), arrivedS);
            _page = page;
            _pageHeardAtS = RunningS;
            var places = delivery.Events.Where(one => !one.IsTap).Select(one => one.Place);
            return [.. places.Distinct().Where(place => rows.Find(place) is null)];
        }
    }

    /// <summary>Starts a recording of all the sensors, with their places among its notes.</summary>
    public void StartRecording(string person, IEnumerable<(string Key, string Text)> notes)
    {
        lock (_changing)
        {
            rows.CheckRecordable();
            var places = rows.Sensors.Select(sensor => ($"sensor_{sensor.Place}".TrimEnd('_'), sensor.Device));
            logbook?.Start(person, Channels, notes.Concat(places));
        }
    }

    /// <summary>For a page that outlived a monitor: records what it is about to deliver, from its first row.</summary>
    public void ResumeRecording(string person, (string Key, string Text)[] notes)
    {
        lock (_changing)
        {
            _resuming = (person, notes);
        }
    }

    /// <summary>
    /// A tap on another page than the sensors'. It must not label the rows that are still on their way.
    /// </summary>
    /// <param name="label">Null to undo the last tap.</param>
    public void Tap(string? label)
    {
        lock (_changing)
        {
            if (logbook?.IsRecording == true && !HearsPage)
            {
                _taps.Add(label, _nowS + RunningS - _pageHeardAtS);
            }
            else
            {
                _taps.Obey(label);
            }
        }
    }

    /// <summary>Returns what the user must know of it, if anything.</summary>
    public string StopRecording()
    {
        lock (_changing)
        {
            bool isCutShort = !HearsPage && logbook?.IsRecording == true;

            // While the sensors stream, the rows that wait are the last moment's, and would have holes.
            if (!HearsPage)
            {
                Flush();
            }

            _taps.Clear();
            logbook?.Stop();
            return isCutShort
                ? "The page with the sensors is out of reach, so samples that it still holds are not in this recording."
                : "";
        }
    }

    public JsonObject Json()
    {
        lock (_changing)
        {
            return new JsonObject
            {
                ["sensors"] = new JsonArray([.. rows.Sensors.Select(sensor => sensor.Json(HearsPage ? _nowS : null))]),
                ["lacking"] = _lacking.Length > 0 ? Names.List(_lacking, 8) : null,
            };
        }
    }

    private void CheckHolder(string page)
    {
        if (_page is { } holder && holder.Name != page && HearsPage)
        {
            throw new InputException(
                "Another page holds the sensors. They share its clock, so connect them all there."
            );
        }
    }

    // Each loading of the page has a clock of its own, which is joined on after the time that has passed.
    private PageClock TakeOver(Delivery delivery)
    {
        if (_page is not null)
        {
            Flush();
        }

        foreach (var sensor in rows.Sensors.Where(_ => _page is not null))
        {
            sensor.Drop();
            sensor.ForgetClock();
        }

        double firstMs = delivery.Events is [var first, ..] ? first.Ms : delivery.UntilMs;
        double pauseS =
            _page is not null ? RunningS - _pageHeardAtS
            : _resuming is null ? 0
            : ResumeLeadS;
        return new PageClock(delivery.Page, _nowS + pauseS - (firstMs / 1000));
    }

    private void Take(PageEvent one, double timeS)
    {
        if (one.IsTap)
        {
            _taps.Add(one.Label, timeS);
        }
        else if (one.Packet is null)
        {
            rows.Find(one.Place)?.Drop();
        }
        else if (rows.Find(one.Place)?.Receive(one.Packet, timeS, logbook?.IsRecording == true) == true)
        {
            FollowChannels();
        }
    }

    private void FollowChannels()
    {
        Channels = rows.Channels;
        _lacking = [.. ensemble.Channels.Where(channel => Names.IndexOf(Channels, channel) < 0)];
        ensemble.Expect(Channels, rows.Mended);
        view.ForgetSamples();
    }

    // Gives out the rows that are still waiting for one sensor or another.
    private void Flush() => Advance(_nowS, arrivedS: double.PositiveInfinity, waits: false);

    private void Advance(double nowS, double arrivedS, bool waits = true)
    {
        _nowS = Math.Max(_nowS, nowS);
        if (_resuming is var (person, notes))
        {
            string[] mute = [.. rows.Sensors.Where(sensor => sensor.Width == 0).Select(sensor => sensor.Place)];
            if (mute.Length > 0 && waits && _nowS < ResumeWaitS)
            {
                return;
            }

            _resuming = null;
            Array.ForEach(mute, rows.Remove);
            logbook?.Late(() => StartRecording(person, notes));
        }

        foreach (var (timeS, values) in rows.Take(_nowS, waits))
        {
            _taps.Reach(timeS);
            bool isEmpty = values.All(float.IsNaN);
            if (!isEmpty)
            {
                logbook?.Add(timeS, values);
            }

            if (arrivedS - timeS < StaleS && values.Length > 0)
            {
                _decidedAtS = RunningS;
                var decisions = _lacking.Length == 0 ? ensemble.Step(timeS, values) : ensemble.Silence();
                view.See(timeS, isEmpty ? [] : values, decisions);
            }
        }
    }
}
