using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments;

/// <summary>The results that some jobs have left in their folder.</summary>
internal sealed class ExperimentResults
{
    private readonly List<(Job Job, JobResult Result)> _finished = [];
    private readonly string[] _columns;
    private readonly string[] _further;
    private readonly string _split;

    public ExperimentResults(ResultStore store, List<Job> jobs)
    {
        Jobs = jobs;
        _split = store.Experiment.Protocol.Name;
        _further = store.Experiment.Scores;
        foreach (var job in jobs)
        {
            var result = store.Stored(job);
            if (result is { Failure: null })
            {
                _finished.Add((job, result));
            }
            else
            {
                Failures.Add($"the job {job} failed: {result?.Failure ?? "it left no result"}");
            }
        }

        _columns = [.. jobs.SelectMany(job => job.Choices().Keys).Distinct()];
        string[] varied =
        [
            .. _columns
                .Where(key => jobs.DistinctBy(job => job.Choices().GetValueOrDefault(key)).Count() > 1)
                .DefaultIfEmpty("method"),
        ];
        Groups =
        [
            .. _finished
                .GroupBy(one =>
                    string.Join(
                        ' ',
                        one.Job.Choices().Where(c => varied.Contains(c.Key)).Select(c => $"{c.Key}={c.Value}")
                    )
                )
                .Select(same => new Group(same.Key, same.First().Job, [.. same.Select(one => one.Result)])),
        ];
    }

    public List<Job> Jobs { get; }

    public List<string> Failures { get; } = [];

    /// <summary>One for each combination, named by the choices in which combinations differ.</summary>
    public List<Group> Groups { get; }

    public void WriteCsv(TextWriter writer)
    {
        var outputs = _finished
            .SelectMany(one => one.Result.Scores.Keys)
            .Where(key => key.Split('.')[0] is "outputs" or "targets");
        var usual = new Scores(new Tally()).ColumnFigures.Select(figure => figure.Key);
        string[] scores = [.. usual.Union(outputs).Union(_further)];
        writer.WriteLine(CsvText.Line([.. _columns, "split", "seed", "fold", "subjects", .. scores]));
        foreach (var (job, result) in _finished)
        {
            writer.WriteLine(
                CsvText.Line([
                    .. _columns.Select(key => job.Choices().GetValueOrDefault(key, "")),
                    _split,
                    $"{job.Seed}",
                    $"{job.Fold}",
                    string.Join(' ', result.Subjects),
                    .. scores.Select(key =>
                        result.Scores.GetValueOrDefault(key)?.ToString("0.######", CultureInfo.InvariantCulture) ?? ""
                    ),
                ])
            );
        }
    }

    /// <summary>One combination's results over its folds and seeds.</summary>
    internal sealed record Group(string Name, Job First, JobResult[] Runs)
    {
        /// <summary>With each person's mean over the seeds, which are no further people.</summary>
        public Rival Rival =>
            new(
                Name,
                Runs.SelectMany(run => run.BySubject)
                    .GroupBy(person => person.Key, person => person.Value)
                    .ToDictionary(
                        person => person.Key,
                        person => person
                            .SelectMany(scores => scores)
                            .GroupBy(score => score.Key, score => score.Value)
                            .ToDictionary(score => score.Key, score => score.Average())
                    )
            );

        public double? Mean(string score) => Runs.Average(run => run.Scores.GetValueOrDefault(score));

        public double? Spread(string score) =>
            Evaluation.Deviation(Runs.Select(run => run.Scores.GetValueOrDefault(score)));
    }
}
