using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Orbitflow.Bench;

/// <summary>Subscribes to the announcements, and notes when each event is first named by a schedule.</summary>
internal sealed class AnswerTimes
{
    private readonly ConcurrentDictionary<string, long> timestamps = [];
    private readonly ConcurrentDictionary<string, string> typesHeard = [];

    public int Schedules => typesHeard.Values.Count(type => type == EventTypes.SchedulePublished);

    public int FailedRuns => typesHeard.Values.Count(type => type == EventTypes.RunFailed);

    public bool Has(string eventId) => timestamps.ContainsKey(eventId);

    public long TimestampOf(string eventId) => timestamps[eventId];

    public async Task ListenAsync(IConnection connection)
    {
        var channel = await connection.CreateChannelAsync();
        var queue = await channel.QueueDeclareAsync();
        await channel.QueueBindAsync(queue, RabbitTopology.Announcements, "#");
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            Note(JsonSerializer.Deserialize<CloudEvent>(delivery.Body.Span, OrbitflowJson.Compact)!);
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
    }

    private void Note(CloudEvent announcement)
    {
        typesHeard[announcement.Id] = announcement.Type;
        if (announcement.Type == EventTypes.SchedulePublished)
        {
            foreach (var answered in announcement.DataAs<SchedulePublication>()!.Events)
            {
                timestamps.TryAdd(answered.Id, Stopwatch.GetTimestamp());
            }
        }
    }
}
