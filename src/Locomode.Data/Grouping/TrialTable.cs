using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Grouping;

/// <summary>Makes one table of a trial's blocks: on the fastest one's rows, for the time in which all ran.</summary>
internal sealed class TrialTable(string path, Details details, ReadPlan plan)
{
    public Table Of(Trial trial)
    {
        var blocks = Wanted(Named(trial.Blocks));
        var fastest = blocks.MaxBy(block => (!block.Follows, block.Columns.Length > 0, block.Rows))!;
        var clock = trial.ClockOf(fastest);
        List<ReadWarning> warnings = [];
        List<Column> columns;
        int rows = fastest.Rows;
        if (blocks.All(block => SharesRows(block, trial.ClockOf(block), fastest, clock)))
        {
            columns =
            [
                .. clock is null ? [] : new[] { clock.Column },
                .. blocks.SelectMany(block => block.Columns).Select(column => column.Column),
            ];
        }
        else
        {
            (columns, rows) = OnOneClock(trial, blocks, fastest, warnings);
        }

        bool hasClock = columns.Count > blocks.Sum(block => block.Columns.Length);
        int nameless = blocks.Sum(block => block.Columns.Count(column => column.IsNameless));
        if (
            plan.Choices.ColumnNames is { } given
            && nameless > 0
            && !columns.Exists(column => column.Name.EndsWith(given[^1], StringComparison.Ordinal))
        )
        {
            int count = nameless + (blocks is [{ Clock: not null, Arrays.Length: 1 }] ? 1 : 0);
            throw new InputException(
                $"{path}: {given.Length} names are given, but it has {count} columns without one."
            );
        }

        var table = new ColumnTable(
            path,
            [.. columns, .. new TrialConstants(details, plan).Of(trial, columns, warnings.Add)],
            rows
        );
        table.Layout = table.Layout with
        {
            Clock = hasClock ? 0 : null,
            StatedRate = fastest.Rate,
            HasHeader =
                nameless < blocks.Sum(block => block.Columns.Length)
                || plan.Needs.Channels?.Any(name => Names.IndexOf(table.Layout.Names, name) >= 0) != false,
            Warnings = [.. table.Layout.Warnings, .. warnings],
        };
        return table;
    }

    private static bool SharesRows(Block block, BlockClock? own, Block fastest, BlockClock? clock) =>
        block.Rows == fastest.Rows && (own is null || own == clock || own.TimesS.SequenceEqual(clock!.TimesS));

    // As in convert, the sensors' names go before the channels' only where those would clash.
    private static Block[] Named(Block[] blocks)
    {
        var usual = blocks.Where(block => !block.IsOnRequest && block.Columns.Length > 0).ToList();
        HashSet<string> repeated = new(
            usual
                .SelectMany(block => block.Columns.Select(column => column.Column.Name).Distinct(Names.Comparer))
                .CountBy(name => name, Names.Comparer)
                .Where(name => name.Value > 1)
                .Select(name => name.Key),
            Names.Comparer
        );
        bool isLoneMatrix = usual is [{ Arrays.Length: 1 }] && blocks.Length == 1;
        return
        [
            .. blocks.Select(block =>
                block with
                {
                    Columns =
                    [
                        .. block.Columns.Select(column =>
                            column with
                            {
                                Column = column.Column with
                                {
                                    Name = NameOf(block, column),
                                    Sensor = block.Sensor.Length > 0 ? block.Sensor : block.Tag,
                                },
                            }
                        ),
                    ],
                }
            ),
        ];

        string NameOf(Block block, BlockColumn column)
        {
            string name = column.Column.Name;
            if (isLoneMatrix && column.IsNameless && column.NameInTrial.StartsWith("column_", StringComparison.Ordinal))
            {
                return column.NameInTrial;
            }

            // A label is known by its name, so it keeps that if it can.
            bool clashes = column.IsLabelLike ? repeated.Contains(name) : repeated.Count > 0;
            string sensor = block.Sensor.Length > 0 ? block.Sensor : block.Tag;
            return clashes && !name.StartsWith(sensor, StringComparison.Ordinal) ? $"{sensor}_{name}" : name;
        }
    }

    // A sensor whose channels are not asked for should neither set the rate nor shorten the recording.
    private Block[] Wanted(Block[] blocks)
    {
        string[] asked = [.. plan.Choices.Channels ?? [], .. plan.Needs.Channels ?? []];
        string[] ofOutputs =
        [
            .. plan.Outputs.Select(output => output.Name).Where(name => name.Length > 0),
            .. plan.Needs.IgnoreLabels ? [] : plan.Choices.Phases?.Columns ?? [],
            .. plan.Choices.Mends.SelectMany(mend => mend.Channels),
            .. plan
                .Choices.Mends.SelectMany(mend => mend.Sources)
                .SelectMany(sum => sum.Terms)
                .Select(term => term.Column),
        ];
        bool IsAskedFor(Block block) => block.Columns.Any(column => Fits(column, asked));
        bool keepsOthers = !blocks.Any(IsAskedFor) || plan.Needs.KeepsOtherChannels || plan.Choices.Mirror is not null;
        return
        [
            .. blocks
                .Select(block => IsAskedFor(block) || (keepsOthers && !block.IsOnRequest) ? block : Following(block))
                .Where(block => block.Columns.Length > 0),
        ];

        Block Following(Block block) =>
            block with
            {
                Columns = Array.FindAll(block.Columns, column => column.IsLabelLike || Fits(column, ofOutputs)),
                Follows = true,
            };
    }

    private bool Fits(BlockColumn column, string[] patterns)
    {
        string name = Renaming.Apply(plan.Choices.Renames, column.Column.Name)!;
        return patterns.Any(pattern =>
            Names.Matches(name, pattern)
            || Names.Matches(name, $"{pattern}_*")
            || Names.AreAlike(name, pattern)
            || (column.Column.Alias is string alias && Names.Matches(alias, pattern))
        );
    }

    private (List<Column> Columns, int Rows) OnOneClock(
        Trial trial,
        Block[] blocks,
        Block fastest,
        List<ReadWarning> warnings
    )
    {
        double originS = trial.Main.Clock?.StartS
            ?? trial.Blocks.Where(block => !block.IsEvents).Select(block => block.Clock?.StartS).Min()
            ?? 0;
        double[] TimesS(Block block) =>
            trial.ClockOf(block)?.TimesS
            ?? (
                (
                    block.Rate
                    ?? trial.Blocks.FirstOrDefault(other => other.Rows == block.Rows && other.Rate is not null)?.Rate
                )?.Hz
                    is double rateHz
                    ? [.. Enumerable.Range(0, block.Rows).Select(row => originS + (row / rateHz))]
                    : throw new InputException(
                        $"{path}: {block.Name} has no times and no rate. Choose with --variables."
                    )
            );

        var sensors = blocks.Select(block => (Block: block, TimesS: TimesS(block))).ToList();
        var running = sensors.Where(sensor => !sensor.Block.Follows || ReferenceEquals(sensor.Block, fastest)).ToList();
        double startS = running.Max(sensor => sensor.TimesS.FirstOrDefault(double.IsFinite));
        double endS = running.Min(sensor => sensor.TimesS.LastOrDefault(double.IsFinite));
        double[] fastestS = running
            .MaxBy(sensor => sensor.TimesS.Count(timeS => timeS >= startS && timeS <= endS))
            .TimesS;
        int[] rows =
        [
            .. Enumerable.Range(0, fastestS.Length).Where(row => fastestS[row] >= startS && fastestS[row] <= endS),
        ];
        double[] timesS = Array.ConvertAll(rows, row => fastestS[row]);
        if ((double)rows.Length * blocks.Sum(block => block.Columns.Length) > Limits.Values)
        {
            throw new InputException($"{path}: on one clock it has over 268 million values. Choose with --channels.");
        }

        if (rows.Length == 0)
        {
            var spans = running.Select(one =>
                FormattableString.Invariant($"{one.Block.Sensor} from {one.TimesS[0]} to {one.TimesS[^1]} s")
            );
            throw new InputException(
                $"{path}: its sensors share no stretch of time: {Names.List(spans, 4)}. If their clocks are apart, "
                    + $"a mend with shift_ms in {DatasetFile.Name} brings them together."
            );
        }

        if (running.Count > 1)
        {
            string problem =
                $"its {running.Count} sensors have their own clocks; all are put on the fastest, "
                + FormattableString.Invariant($"for the {endS - startS:F3} s in which all ran");
            warnings.Add(new(problem, WarningCause.SeveralClocks));
        }

        List<Column> columns =
        [
            new Column(trial.ClockOf(fastest)?.Column.Name ?? "time", row => timesS[row]) { Unit = "s" },
        ];
        foreach (var (block, ownS) in sensors)
        {
            columns.AddRange(
                ownS == fastestS
                    ? block.Columns.Select(column => AtRows(column.Column, rows))
                    : Resampled(block, ownS, timesS)
            );
        }

        return (columns, rows.Length);
    }

    private static Column AtRows(Column column, int[] rows) =>
        column with
        {
            Number = column.Number is { } number ? row => rows[row] < 0 ? double.NaN : number(rows[row]) : null,
            Text = column.Text is { } text ? row => rows[row] < 0 ? null : text(rows[row]) : null,
        };

    private IEnumerable<Column> Resampled(Block block, double[] ownS, double[] timesS)
    {
        Column[] measured = [.. block.Columns.Where(column => !column.IsLabelLike).Select(column => column.Column)];
        var values = new Queue<float[]>(
            Resampling.Channels(
                timesS,
                ownS,
                [.. measured.Select(column => column.Name)],
                [
                    .. measured.Select(column =>
                        Enumerable.Range(0, block.Rows).Select(row => (float)column.Number!(row)).ToArray()
                    ),
                ],
                interpolate: !plan.Needs.HoldsSlowSensors
            )
        );
        int[] latest = Resampling.LatestRows(timesS, ownS);
        return
        [
            .. block.Columns.Select(column =>
                column.IsLabelLike ? AtRows(column.Column, latest) : Of(column.Column, values.Dequeue())
            ),
        ];

        static Column Of(Column column, float[] values) => column with { Number = row => values[row] };
    }
}
