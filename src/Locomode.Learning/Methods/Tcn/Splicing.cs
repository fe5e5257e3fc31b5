using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// Joins recordings of one mode each into runs in which the mode changes. A network that has never seen a change learns
/// that what it saw seconds ago still holds, and is then late at every one. Each join is between moments of one person
/// that look alike, so that the stride goes on across it.
/// </summary>
internal sealed class Splicing
{
    // With fewer changes than this to a clip, there are too few to learn from.
    private const double MostChangesPerClip = 0.1;

    private const double ShortestPieceS = 1.5;
    private const double LongestPieceS = 10;

    // What is left of the step at a join fades over this long.
    private const double FadeS = 0.2;

    // Longer than a stride, so that each point of one is among those tried.
    private const double SearchS = 1.5;

    // The best of many beginnings is the likeliest sequel, and the best of a few gives variety.
    private const int ManyTries = 100;
    private const int FewTries = 6;

    private readonly TrainingSet _data;
    private readonly float[] _scale;
    private readonly Dictionary<TickRun, Clip> _clipOf = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(string Subject, int Mode), Clip[]> _sequels = [];

    private Splicing(TrainingSet data, float[] scale, Clip[] clips)
    {
        _data = data;
        _scale = scale;
        int modes = data.Outputs.Modes!.Labels.Length;
        bool[] forbidden = data.Outputs.Modes.Decoder.Forbidden;
        foreach (var same in clips.GroupBy(clip => (clip.Run.Subject, clip.Mode)))
        {
            var (subject, mode) = same.Key;
            Clip[] allowed = [.. clips.Where(next => next.Mode != mode && !forbidden[(mode * modes) + next.Mode])];
            Clip[] own = [.. allowed.Where(next => next.Run.Subject == subject)];
            _sequels[same.Key] = own.Length > 0 ? own : allowed;
        }

        Array.ForEach(clips, clip => _clipOf[clip.Run] = clip);
    }

    /// <summary>
    /// Muscles fall silent for seconds, and then only what came before tells the mode. Splicing teaches to forget that.
    /// </summary>
    public static bool IsWanted(TrainingSet data, Settings settings) =>
        settings.Values["splice"] == "auto" ? !data.IsAllEmg : settings.Values["splice"] == "true";

    /// <summary>Null if the runs have changes of their own, or no modes.</summary>
    public static Splicing? For(TrainingSet data, float[] scale)
    {
        if (data.ModeOutput < 0)
        {
            return null;
        }

        List<Clip> clips = [];
        int changes = 0;
        foreach (var run in data.Runs)
        {
            // What a split withholds is not learned, but it does tell that the recording is no clip.
            var labels = run.LabelsOf(data.ModeOutput);
            int[] modes = [.. labels.Known.Where(mode => mode >= 0)];
            int own = modes.Zip(modes.Skip(1)).Count(pair => pair.First != pair.Second);
            changes += own;
            if (own == 0 && run.Ticks > 2 * FadeS * data.TickRateHz && labels.Taught.Max() >= 0)
            {
                clips.Add(new Clip(run, modes[0]));
            }
        }

        bool needed = changes < MostChangesPerClip * clips.Count && clips.Exists(clip => clip.Mode != clips[0].Mode);
        return needed ? new Splicing(data, scale, [.. clips]) : null;
    }

    /// <summary>A run of at least this many ticks that begins in a clip; null if nothing may follow that.</summary>
    public TickRun? Draw(TickRun first, int ticks, SeededRandom random)
    {
        if (!_clipOf.TryGetValue(first, out var clip) || Sequels(clip) is [])
        {
            return null;
        }

        List<Piece> pieces = [PieceOf(clip, random.Below(Math.Max(1, first.Ticks - Ticks(LongestPieceS))), random)];
        for (int length = pieces[0].Ticks; length < ticks || pieces.Count < 2; length += pieces[^1].Ticks)
        {
            if (Sequels(pieces[^1].Clip) is [])
            {
                break;
            }

            pieces.Add(Next(pieces[^1], random));
        }

        return Joined(pieces);
    }

    private Clip[] Sequels(Clip clip) => _sequels[(clip.Run.Subject, clip.Mode)];

    private int Ticks(double seconds) => Math.Max(1, (int)(seconds * _data.TickRateHz));

    // A piece that would leave little of its clip takes the rest.
    private Piece PieceOf(Clip clip, int start, SeededRandom random)
    {
        int end = start + Ticks(random.Between(ShortestPieceS, LongestPieceS));
        return new Piece(clip, start, end + Ticks(ShortestPieceS) < clip.Run.Ticks ? end : clip.Run.Ticks);
    }

    // Clips that were cut from longer walks hold the steps into and out of a mode at their ends, so those are kept.
    private Piece Next(Piece last, SeededRandom random)
    {
        var sequels = Sequels(last.Clip);
        if (last.End == last.Clip.Run.Ticks)
        {
            int tries = random.Chance(0.5) ? ManyTries : FewTries;
            var tried = Enumerable.Range(0, tries).Select(_ => sequels[random.Below(sequels.Length)]);
            return PieceOf(tried.MinBy(clip => Mismatch(last, clip.Run, 0))!, 0, random);
        }

        var next = sequels[random.Below(sequels.Length)];
        int starts = Math.Max(1, next.Run.Ticks - Ticks(ShortestPieceS));
        int searched = Math.Min(starts, Ticks(SearchS));
        var near = Enumerable.Range(random.Below(starts - searched + 1), searched);
        return PieceOf(next, near.MinBy(start => Mismatch(last, next.Run, start)), random);
    }

    // In level and in slope.
    private float Mismatch(Piece last, TickRun next, int start)
    {
        int reach = Ticks(FadeS / 3);
        var before = last.Clip.Run.Tick(Math.Max(0, last.End - 1 - reach));
        var end = last.Clip.Run.Tick(last.End - 1);
        var beginning = next.Tick(start);
        var after = next.Tick(Math.Min(next.Ticks - 1, start + reach));
        float squares = 0;
        for (int channel = 0; channel < _scale.Length; channel++)
        {
            float step = beginning[channel] - end[channel];
            float bend = after[channel] - beginning[channel] - (end[channel] - before[channel]);
            squares += ((step * step) + (0.25f * bend * bend)) * _scale[channel] * _scale[channel];
        }

        return squares;
    }

    private TickRun Joined(List<Piece> pieces)
    {
        int channels = _scale.Length;
        float[] values = new float[pieces.Sum(piece => piece.Ticks) * channels];
        int filled = 0;
        foreach (var piece in pieces)
        {
            Array.Copy(piece.Clip.Run.Values, piece.Start * channels, values, filled, piece.Ticks * channels);
            filled += piece.Ticks * channels;
        }

        TickTruth[] truths = [.. pieces[0].Clip.Run.Truths.Select((truth, output) => truth.Joined(PiecesOf(output)))];
        var outputs = _data.Outputs;
        float[] cycle = outputs.Cycle is null ? [] : ((NumberTruth)truths[outputs.IndexOf(outputs.Cycle)]).Values;
        int fade = Ticks(FadeS);
        int join = 0;
        foreach (var piece in pieces.SkipLast(1))
        {
            join += piece.Ticks;
            TickRun.ForgetForecasts(truths, outputs, join, _data.TickRateHz);
            FadeStep(values.AsSpan((join - 1) * channels), fade);

            // The two strides are not at quite the same point, so the cycle and its rate are not known there.
            int unknown = Math.Min(cycle.Length, Math.Max(0, join - 1));
            cycle.AsSpan(unknown, Math.Min(cycle.Length - unknown, 2 * fade)).Fill(float.NaN);
        }

        return new TickRun(pieces[0].Clip.Run.Subject, values, truths);

        List<(TickTruth, int, int)> PiecesOf(int output) =>
            pieces.ConvertAll(piece => (piece.Clip.Run.Truths[output], piece.Start, piece.End));
    }

    // The values begin with the last tick before the join. A step there would tell the network of the change.
    private void FadeStep(Span<float> values, int fade)
    {
        int channels = _scale.Length;
        int ticks = values.Length / channels;
        for (int channel = 0; channel < channels && ticks > 2; channel++)
        {
            float slope = values[(2 * channels) + channel] - values[channels + channel];
            float step = values[channels + channel] - slope - values[channel];
            for (int tick = 1; tick < Math.Min(fade, ticks); tick++)
            {
                values[(tick * channels) + channel] -= step * (1 - ((float)tick / fade));
            }
        }
    }

    private sealed record Clip(TickRun Run, int Mode);

    private readonly record struct Piece(Clip Clip, int Start, int End)
    {
        public int Ticks => End - Start;
    }
}
