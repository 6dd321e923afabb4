using System.Net;
using System.Text.RegularExpressions;

namespace Orbitflow.Tests;

/// <summary>Brings Orbitflow word of what happens: late, twice and out of order.</summary>
internal sealed partial class Post(Random random, TimeSpan longestDelay)
{
    private readonly List<(CloudEvent Event, DateTimeOffset Due)> letters = [];
    private readonly Dictionary<string, DateTimeOffset> acceptedAt = [];
    private int lastId;

    public bool IsEmpty => letters.Count == 0;

    public DateTimeOffset AcceptedAt(CloudEvent word) => acceptedAt[word.Id];

    public CloudEvent Tell<T>(string type, T data, DateTimeOffset time, bool promptly = false)
    {
        var word = new CloudEvent { Id = $"{++lastId}", Source = "/week", Type = type, Subject = "tiny", Time = time }.WithData(data);
        var copies = random.Next(5) == 0 ? 2 : 1;
        for (var copy = 0; copy < copies; copy++)
        {
            var isLate = copy > 0 || (!promptly && random.Next(3) == 0);
            letters.Add((word with { Sequence = $"{lastId:000000}" }, isLate ? time + (longestDelay * random.NextDouble()) : time));
        }

        return word;
    }

    /// <summary>All that is due goes as one batch. An event that overtook the one that it names is refused, and goes again later.</summary>
    public async Task<IReadOnlyList<CloudEvent>> DeliverAsync(LiveSystem system, DateTimeOffset now)
    {
        var shuffled = letters.Where(letter => letter.Due <= now).Select(letter => letter.Event).ToArray();
        letters.RemoveAll(letter => letter.Due <= now);
        random.Shuffle(shuffled);
        List<CloudEvent> due = [.. shuffled];
        while (await system.PostBatchAsync(due) is { Status: not HttpStatusCode.Accepted } refusal)
        {
            Assert.True(EventNumber().IsMatch(refusal.Body), refusal.Body);
            var refused = due[int.Parse(EventNumber().Match(refusal.Body).Groups[1].Value) - 1];
            Assert.True(refused.Time > now.AddHours(-12), $"Refused for good: {Tiny.Json(refused)}\n{refusal.Body}");
            due.Remove(refused);
            letters.Add((refused, now.AddSeconds(1)));
        }

        due.ForEach(word => acceptedAt.TryAdd(word.Id, now));
        return due;
    }

    [GeneratedRegex(@"event (\d+) of the batch")]
    private static partial Regex EventNumber();
}
