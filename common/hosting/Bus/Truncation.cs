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

        while (true)
        {
            var shorter = JsonSerializer.SerializeToUtf8Bytes(whole, OrbitflowJson.Compact);
            if (shorter.Length <= maxBytes || events.Count == 0)
            {
                return shorter;
            }

            events.RemoveRange(0, (events.Count + 1) / 2);
        }
    }
}
