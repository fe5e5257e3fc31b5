using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.C3d;

/// <summary>Reads a C3D file: a header block, blocks of parameters, then frames of points and analog samples.</summary>
internal sealed class C3dFile
{
    public const int BlockBytes = 512;

    private const int MostHeaderEvents = 18;
    private const int MostParameterBlocks = 2048;

    // Words of the header, counted from 1 as the C3D manual does.
    private const int PointCountWord = 2;
    private const int AnalogPerFrameWord = 3;
    private const int FirstFrameWord = 4;
    private const int LastFrameWord = 5;
    private const int ScaleWord = 7;
    private const int DataStartWord = 9;
    private const int AnalogSamplesPerFrameWord = 10;
    private const int FrameRateWord = 11;
    private const int EventCountWord = 151;
    private const int EventTimesWord = 153;

    private readonly byte[] _header;
    private readonly Processor _processor;
    private readonly C3dParameters _parameters;
    private readonly byte[] _frames;
    private readonly List<NamedArray> _rotations;
    private readonly int _frameCount;
    private readonly int _frameBytes;
    private readonly int _valueBytes;
    private readonly double _firstFrame;
    private readonly double _frameRateHz;

    public C3dFile(Stream stream, Allowance allowance)
    {
        _header = allowance.Read(stream, BlockBytes);
        long parametersAt = stream.Position = (_header[0] - 1L) * BlockBytes;
        byte[] start = allowance.Read(stream, 4);
        _processor = new Processor(start[3]);

        // The count of parameter blocks is one byte and often wrong, so all blocks up to the data are taken.
        int blocks =
            Word(DataStartWord) > _header[0]
                ? Math.Min(Word(DataStartWord) - _header[0], MostParameterBlocks)
                : start[2];
        stream.Position = parametersAt;
        _parameters = new C3dParameters(allowance.Read(stream, blocks, BlockBytes), _processor);
        _valueBytes = PointScale < 0 ? 4 : 2;
        _frameBytes = ((4 * Points) + AnalogValues) * _valueBytes;
        _frameRateHz = Tidy(
            HeaderFloat(FrameRateWord) is > 0 and var rate ? rate : _parameters.Number("POINT:RATE") ?? 0
        );
        if (!(_frameRateHz is > 1e-3 and < 1e7) || !double.IsFinite(PointScale))
        {
            throw Damage.Because("it states no frame rate or scale");
        }

        (_firstFrame, double frames) = FrameRange();
        double dataBlock = Word(DataStartWord) > 1 ? Word(DataStartWord) : _parameters.Count("POINT:DATA_START") ?? 0;
        stream.Position =
            dataBlock > 1 ? (long)(dataBlock - 1) * BlockBytes : throw Damage.Because("its data has no start");
        var rotations = new C3dRotations(_parameters, _processor);
        bool isUncounted = frames == ushort.MaxValue - Math.Max(0, _firstFrame - 1) || frames == ushort.MaxValue;
        double room = ((rotations.Start ?? stream.Length) - stream.Position) / Math.Max(1, _frameBytes);
        _frames = allowance.Read(stream, isUncounted ? Math.Max(frames, room) : frames, _frameBytes);
        _frameCount = isUncounted ? Math.Max((int)frames, WrittenFrames()) : (int)frames;
        _rotations = rotations.Read(stream, _frameCount, allowance);
        _rotations.InsertRange(0, _rotations.Count > 0 ? [Clock("rotations", rotations.Ratio)] : []);
    }

    private int Points => Word(PointCountWord);

    /// <summary>In one frame: all samples of all channels.</summary>
    private int AnalogValues => Word(AnalogPerFrameWord);

    /// <summary>Negative if the data is floating point.</summary>
    private double PointScale =>
        HeaderFloat(ScaleWord) is not 0 and var scale ? scale : _parameters.Number("POINT:SCALE") ?? 1;

    public FileContents Contents()
    {
        NamedArray[] analog = [.. Analog()];
        var points = PointArrays().Select(array => array with { IsOnRequest = analog.Length > 0 });
        var rotations = _rotations.Select(array => array with { IsOnRequest = analog.Length + Points > 0 });
        return new FileContents { Arrays = [.. analog, .. points, .. rotations], Events = [.. Events()] };
    }

    // A stored 59.94 or 7.31 is a little off as a double.
    private static double Tidy(double single) => Math.Abs(single) < 1e20 ? (double)(decimal)(float)single : double.NaN;

    public static string NameAt(string[] names, int index, string kind) =>
        names.ElementAtOrDefault(index) is { Length: > 0 } name ? name : $"{kind}_{index + 1}";

    private int Word(int number) => _processor.Unsigned(_header.AsSpan(2 * (number - 1)));

    private double HeaderFloat(int word) => _processor.Float(_header.AsSpan(2 * (word - 1)));

    // The header counts frames in 16 bits. Writers of longer trials put the true numbers in one parameter or another.
    private (double First, double Count) FrameRange()
    {
        double[] first = _parameters.Numbers("TRIAL:ACTUAL_START_FIELD");
        double[] last = _parameters.Numbers("TRIAL:ACTUAL_END_FIELD");
        if (first.Length == 2 && last.Length == 2 && Joined(last) >= ushort.MaxValue)
        {
            return (Joined(first), Joined(last) - Joined(first) + 1);
        }

        double stated = _parameters.Number("POINT:LONG_FRAMES") ?? _parameters.Count("POINT:FRAMES") ?? 0;
        bool overflows =
            stated > ushort.MaxValue
            || Word(LastFrameWord) == ushort.MaxValue
            || Word(LastFrameWord) < Word(FirstFrameWord);
        double count = Word(LastFrameWord) - Word(FirstFrameWord) + 1;
        return (Word(FirstFrameWord), overflows ? Math.Floor(Math.Max(stated, count)) : count);

        static double Joined(double[] words) => (ushort)(int)words[0] + (65_536.0 * (ushort)(int)words[1]);
    }

    // Where the count has run out and no parameter has the true one, the frames go on to the zeros that fill the last
    // block.
    private int WrittenFrames()
    {
        int written = Math.Max(_frames.AsSpan().LastIndexOfAnyExcept((byte)0) + 1, _frames.Length - BlockBytes + 1);
        return _frameBytes == 0 ? 0 : (written + _frameBytes - 1) / _frameBytes;
    }

    private NamedArray Clock(string group, int perFrame)
    {
        double before = Math.Max(0, _firstFrame - 1) * perFrame;
        double rateHz = _frameRateHz * perFrame;
        return new NamedArray([group, "time"], [_frameCount * perFrame])
        {
            Number = row => (before + row) / rateHz,
            IsClock = true,
            Unit = "s",
        };
    }

    private IEnumerable<NamedArray> Analog()
    {
        int channels = (int)(
            _parameters.Count("ANALOG:USED") ?? (AnalogValues / Math.Max(1, Word(AnalogSamplesPerFrameWord)))
        );
        if (AnalogValues == 0 || channels <= 0)
        {
            yield break;
        }

        int perFrame =
            AnalogValues % channels == 0
                ? AnalogValues / channels
                : throw Damage.Because("its analog channels do not fill its frames");
        string[] names = _parameters.Texts("ANALOG:LABELS");
        double[] scales = _parameters.Numbers("ANALOG:SCALE");
        double[] offsets = _parameters.Numbers("ANALOG:OFFSET");
        double general = _parameters.Number("ANALOG:GEN_SCALE") ?? 1;
        bool unsigned = _parameters.Texts("ANALOG:FORMAT") is ["UNSIGNED", ..];
        yield return Clock("analog", perFrame);
        for (int channel = 0; channel < channels; channel++)
        {
            double scale = general * (channel < scales.Length ? scales[channel] : 1);
            double offset = offsets.ElementAtOrDefault(channel);
            offset += unsigned && offset < 0 ? 65_536 : 0;
            int first = (4 * Points) + channel;
            yield return new NamedArray(["analog", NameAt(names, channel, "analog")], [_frameCount * perFrame])
            {
                Number = row => scale * (Value(row / perFrame, first + (row % perFrame * channels), unsigned) - offset),
                IsInTable = true,
            };
        }
    }

    private IEnumerable<NamedArray> PointArrays()
    {
        string[] names = _parameters.Texts("POINT:LABELS");
        double scale = PointScale < 0 ? 1 : PointScale;
        var points = Enumerable
            .Range(0, Points)
            .Select(point => new NamedArray(["points", NameAt(names, point, "point")], [_frameCount, 3])
            {
                // The fourth value is negative where the point was not seen.
                Number = index =>
                    Value(index / 3, (4 * point) + 3) < 0
                        ? double.NaN
                        : scale * Value(index / 3, (4 * point) + (index % 3)),
                IsInTable = true,
            });
        return Points == 0 ? [] : points.Prepend(Clock("points", 1));
    }

    private double Value(int frame, int place, bool unsigned = false)
    {
        var bytes = _frames.AsSpan((frame * _frameBytes) + (place * _valueBytes));
        return _valueBytes == 4 ? _processor.Float(bytes)
            : unsigned ? _processor.Unsigned(bytes)
            : _processor.Signed(bytes);
    }

    private IEnumerable<(double TimeS, string Name)> Events()
    {
        string[] labels = _parameters.Texts("EVENT:LABELS");
        string[] sides = _parameters.Texts("EVENT:CONTEXTS");
        var listed = _parameters
            .Numbers("EVENT:TIMES")
            .Chunk(2)
            .Take((int)Math.Min(labels.Length, _parameters.Count("EVENT:USED") ?? labels.Length))
            .Select(
                (time, index) =>
                    ((60 * time[0]) + Tidy(time[^1]), $"{sides.ElementAtOrDefault(index)} {labels[index]}".Trim())
            );
        var inHeader = Enumerable
            .Range(0, Math.Min(Word(EventCountWord), MostHeaderEvents))
            .Select(index =>
                (
                    Tidy(HeaderFloat(EventTimesWord + (2 * index))),
                    C3dParameters.Text(_header.AsSpan(396 + (4 * index), 4))
                )
            );
        return listed.Any() ? listed : inHeader;
    }
}
