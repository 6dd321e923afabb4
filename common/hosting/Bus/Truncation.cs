using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;

namespace Orbitflow.Hosting;

/// <summary>Makes an announcement small enough to send. Every field stays, since clients rely on them; lists are emptied.</summary>
internal static class Truncation
{
    private const int LongestReason = 1000;

    /// <returns>The same bytes if they fit. Otherwise the least that is lost, or as much as can be.</returns>
    public static byte[] Fit(byte[] announcement, int maxBytes)
    {
        if (announcement.Length <= maxBytes || JsonNode.Parse(announcement) is not { } whole || whole["data"] is not JsonObject data)
        {
            return announcement;
        }

        if (data["orders"] is JsonArray orders)
        {
            data["truncated"] = true;
            data["link"] = $"/missions/{Uri.EscapeDataString((string)data["mission"]!)}/orders";
            return Shortened(whole, orders, maxBytes);
        }

        if (data["dropped"] is JsonArray)
        {
            data["truncated"] = true;
            data["link"] = $"/missions/{Uri.EscapeDataString((string)data["mission"]!)}/bookings";
            data.Select(field => field.Value).OfType<JsonArray>().ToList().ForEach(entries => entries.Clear());
            return JsonSerializer.SerializeToUtf8Bytes(whole, OrbitflowJson.Compact);
        }

        var events = data["events"] as JsonArray ?? [];
        var lists = (data["change"] as JsonObject ?? []).Where(field => field.Value is JsonArray).ToList();
        var lengths = lists.Select(list => KeyValuePair.Create<string, JsonNode?>(list.Key, list.Value!.AsArray().Count));
        data["truncated"] = true;
        data["counts"] ??= new JsonObject(lengths) { ["events"] = events.Count };
        if (data["run"] is { } run)
        {
            data["link"] = $"/missions/{Uri.EscapeDataString((string)data["mission"]!)}/runs/{run}/{(lists is [] ? "events" : "changes")}";
        }

        lists.ForEach(list => list.Value!.AsArray().Clear());
        if ((string?)data["reason"] is { Length: > LongestReason } reason)
        {
            data["reason"] = $"{string.Concat(reason.EnumerateRunes().Take(LongestReason))}…";
        }

        return Shortened(whole, events, maxBytes);
    }

    /// <summary>Halves a list, from its start, until the whole fits or the list is empty.</summary>
    private static byte[] Shortened(JsonNode whole, JsonArray list, int maxBytes)
    {
        while (true)
        {
            var shorter = JsonSerializer.SerializeToUtf8Bytes(whole, OrbitflowJson.Compact);
            if (shorter.Length <= maxBytes || list.Count == 0)
            {
                return shorter;
            }

            list.RemoveRange(0, (list.Count + 1) / 2);
        }
    }
}
