using System.Collections.Concurrent;
using System.Text.Json;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Live.Network;
using Locomode.Reports.Pages;
using Microsoft.AspNetCore.Http;

namespace Locomode.Live.Labelling;

/// <summary>Answers the labelling page. Page/types.d.ts has the shapes of the answers.</summary>
internal sealed class LabelSite
{
    private const int Colours = 40;

    private static readonly string[] Scripts =
    [
        "spans",
        "saving",
        "charts",
        "editing",
        "suggesting",
        "strides",
        "start",
    ];

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly LabelStore _store;
    private readonly Suggestions _suggestions;
    private readonly ConcurrentDictionary<Sheet, SignalView> _signals = new();
    private StrideMarking? _strides;

    public LabelSite(string[] paths, ReadOptions options, Action<string> warn)
    {
        _store = LabelStore.Read(paths, options, warn);
        _suggestions = new Suggestions(_store, options.Needs.Model);
    }

    /// <summary>400 and 409 refuse a request for good. After a 500 it is worth sending again.</summary>
    public async Task Answer(HttpContext context, string? route)
    {
        var request = context.Request;
        try
        {
            if ((request.Method, route) is ("GET", "/"))
            {
                await PageServer.Reply(context, 200, Page(), "text/html");
            }
            else if ((request.Method, route) is ("POST", "/change"))
            {
                await (
                    _store.TryApply(await Body<Patch[]>(request))
                        ? Reply(context, _store.Revision)
                        : PageServer.Reply(
                            context,
                            409,
                            "Those labels have been changed elsewhere, perhaps in another tab."
                        )
                );
            }
            else
            {
                await (
                    await Route(request, route) is { } answer
                        ? Reply(context, answer)
                        : PageServer.Reply(context, 404, "There is no such page.")
                );
            }
        }
        catch (Exception refusal) when (refusal is InputException or UsageException or JsonException)
        {
            await PageServer.Reply(context, 400, refusal.Message);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            await PageServer.Reply(context, 500, failure.Message);
        }
    }

    private static Task Reply(HttpContext context, object answer) =>
        PageServer.Reply(context, 200, JsonSerializer.Serialize(answer, Json), "application/json");

    private static async Task<T> Body<T>(HttpRequest request) =>
        await JsonSerializer.DeserializeAsync<T>(request.Body, Json)
        ?? throw new InputException("The request is empty.");

    private static string Page() =>
        $"{PageServer.Resource("label.html")}"
        + $"<style>{PageServer.Resource("uPlot.min.css")}{PageServer.Resource("label.css")}</style>"
        + $"<script>/*\n{PageServer.Resource("uPlot.LICENSE")}*/\n{PageServer.Resource("uPlot.iife.min.js")}</script>"
        + $"<script>{string.Concat(Scripts.Select(name => PageServer.Resource($"label.{name}.js")))}</script>";

    private async Task<object?> Route(HttpRequest request, string? route)
    {
        string Given(string key) => request.Query[key].ToString();
        double Number(string key) =>
            Names.AsNumber(Given(key)) ?? throw new InputException($"'{key}' is not a number.");
        return (request.Method, route) switch
        {
            ("GET", "/revision") => _store.Revision,
            ("GET", "/set") => Set(),
            ("GET", "/recording") => Describe(_store[Given("key")]),
            ("GET", "/signals") => Signals(
                _store[Given("key")],
                Number("from"),
                Number("to"),
                (int)Number("pixels"),
                Given("channels")
            ),
            ("GET", "/label") => Checked(Given("name")),
            ("GET", "/renaming") => _store.Renaming(Given("from"), Given("to")),
            ("POST", "/suggest") => Suggest(),
            ("GET", "/disagreements") => _suggestions.Disagreements(),
            ("POST", "/stride") => MeanStride(),
            ("POST", "/phases") => (_strides ??= new StrideMarking(_store)).Patches(await Body<MarkedStride>(request)),
            _ => null,
        };
    }

    private static string Checked(string label)
    {
        Patch.CheckLabel(label);
        return label;
    }

    private object Set()
    {
        // Taken first, so that a change made meanwhile shows as a newer one.
        var revision = _store.Revision;
        var labels = _store.Sheets.SelectMany(_store.SpansOf).Select(span => span.Label).Concat(_suggestions.Labels);
        return new
        {
            revision,
            _store.Sheets[0].Column,
            Labels = Names.Sorted(labels.Distinct(Names.Comparer)),
            Colours = Enumerable.Range(0, Colours).Select(Palette.At),
            _suggestions.HasModel,
            HasSuggestions = _suggestions.AreMade,
            Recordings = _store.Sheets.Select(sheet => new
            {
                sheet.Key,
                sheet.Title,
                Person = sheet.Recording.Subject,
                Seconds = sheet.EndS - sheet.StartS,
                LabelledSeconds = _store.SpansOf(sheet).Sum(span => span.End - span.Start),
                LeftOut = _store.IsLeftOut(sheet),
            }),
        };
    }

    private object Describe(Sheet sheet) =>
        new
        {
            sheet.Key,
            Title = $"{sheet.Recording.Subject}: {sheet.Title}",
            sheet.LabelPath,
            sheet.Recording.Channels,
            Start = sheet.StartS,
            End = sheet.EndS,
            Period = sheet.Recording.PeriodS,
            Spans = _store.SpansOf(sheet),
            Suggestions = _suggestions.For(sheet),
            LeftOut = _store.IsLeftOut(sheet),
        };

    private double?[][] Signals(Sheet sheet, double fromS, double toS, int pixels, string channels)
    {
        int[] chosen =
        [
            .. channels
                .Split(',', StringSplitOptions.RemoveEmptyEntries)
                .Select(text => (int)(Names.AsNumber(text) ?? -1)),
        ];
        return chosen.All(channel => channel >= 0 && channel < sheet.Recording.Channels.Length)
            ? _signals.GetOrAdd(sheet, one => new SignalView(one)).Between(fromS, toS, pixels, chosen)
            : throw new InputException("The recording has no such channel.");
    }

    private Disagreement[] Suggest()
    {
        _suggestions.Make();
        return _suggestions.Disagreements();
    }

    private object MeanStride()
    {
        var strides = _strides = new StrideMarking(_store);
        return new
        {
            strides.Cycle.Channels,
            Values = strides.Cycle.MeanStride,
            strides.Cycle.Strides,
            strides.Cycle.Warnings,
        };
    }
}
