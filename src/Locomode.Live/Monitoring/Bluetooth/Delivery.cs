using System.Text.Json;
using Locomode.Data;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// What the page has heard since its last delivery. It sends each event again until it has had an answer.
/// </summary>
/// <param name="Page">A name for this one loading of the page.</param>
/// <param name="SentMs">The page's clock when this was sent.</param>
/// <param name="UntilMs">Every event up to this time is here, or was delivered before.</param>
/// <param name="Events">In the order in which they happened.</param>
internal sealed record Delivery(string Page, double SentMs, double UntilMs, PageEvent[] Events)
{
    private static readonly JsonSerializerOptions Form = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static async Task<Delivery> Read(Stream body)
    {
        try
        {
            var delivery = await JsonSerializer.DeserializeAsync<Delivery>(body, Form).ConfigureAwait(false);
            return delivery is { IsInOrder: true } ? delivery : throw new JsonException();
        }
        catch (JsonException cause)
        {
            throw new InputException("That is not a delivery of sensors' packets. Load the page again.", cause);
        }
    }

    private bool IsInOrder =>
        SentMs is >= 0 and < 1e13
        && UntilMs >= 0
        && UntilMs <= SentMs
        && Events.All(one => one?.Ms >= 0 && one.Ms <= UntilMs);
}

/// <summary>
/// A tap, or a packet from the sensor at a place; with neither, that sensor's link has broken.
/// </summary>
/// <param name="Number">From 1, so that one which is sent twice counts once.</param>
/// <param name="Ms">The page's clock.</param>
/// <param name="Place">The sensor's place.</param>
/// <param name="Packet">The bytes of one notification.</param>
/// <param name="Label">The label from now on.</param>
/// <param name="Undo">Whether the last tap is taken back.</param>
internal sealed record PageEvent(
    long Number,
    double Ms,
    string Place = "",
    byte[]? Packet = null,
    string? Label = null,
    bool Undo = false
)
{
    public bool IsTap => Label is not null || Undo;
}
