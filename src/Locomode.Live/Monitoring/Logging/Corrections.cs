using Locomode.Live.Labelling;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>
/// Serves the label page of one finished trial under /correct/PERSON/FILE/. Each trial is read by itself, so that a
/// large folder holds up no one who is recording.
/// </summary>
internal sealed class Corrections(Logbook logbook)
{
    public const string Route = "/correct/";

    // A site keeps its recording in memory, and nothing that is not in the files.
    private const int MostKept = 4;

    private readonly List<(string Path, LabelSite Site)> _sites = [];

    public Task Answer(HttpContext context)
    {
        string[] levels = context.Request.Path.Value![Route.Length..].Split('/', 3);
        string path = logbook.PathOfFinished(string.Join('/', levels.Take(2)));
        return SiteOf(path).Answer(context, $"/{levels.ElementAtOrDefault(2)}");
    }

    private LabelSite SiteOf(string path)
    {
        lock (_sites)
        {
            if (!_sites.Exists(one => one.Path == path))
            {
                _sites.Add((path, new LabelSite([path], new(), _ => { })));
                _sites.RemoveRange(0, Math.Max(0, _sites.Count - MostKept));
            }

            return _sites.Find(one => one.Path == path).Site;
        }
    }
}
