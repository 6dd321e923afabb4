using System.Runtime.ExceptionServices;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// Takes each mission's deliveries in their order of arrival. Those that arrive during one write share the next (a group commit), so
/// the more there are, the less each costs.
/// </summary>
/// <param name="context">The store and the clock.</param>
/// <param name="revisions">What accepts them.</param>
/// <param name="wake">Told of a mission that was idle, and may now have something to plan.</param>
internal sealed class EventIntake(ServiceContext context, RevisionLog revisions, Action<string> wake)
{
    /// <summary>Keeps a write, and so the wait of its first sender, short.</summary>
    private const int MostEventsInGroup = 100;
    private static readonly TimeSpan IdleCheckInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan IdlePatience = TimeSpan.FromMinutes(4);

    /// <summary>A mission has a line for as long as someone serves it.</summary>
    private readonly Dictionary<string, Queue<Sender>> lines = [];

    public async Task<EventReceipt> AcceptAsync(IReadOnlyList<CloudEvent> events, string? sentBy, CancellationToken cancel)
    {
        var id = CloudEventReader.MissionOf(events);
        using var span = Telemetry.StartSpan("tasking", events[0].TraceParent, id)?.SetTag("cloudevents.event_type", events[0].Type);
        var sender = new Sender(Delivery.InThisTrace(events) with { SentBy = sentBy }, cancel);
        Join(id, sender);
        var answer = await sender.Answer.Task;
        if (answer.Receipt is null)
        {
            ExceptionDispatchInfo.Throw(answer.Refusal!);
        }

        Telemetry.Events.Add(events.Count, new KeyValuePair<string, object?>("outcome", answer.Receipt.Repeat ? "repeat" : "accepted"));
        return answer.Receipt;
    }

    private void Join(string id, Sender sender)
    {
        lock (lines)
        {
            if (lines.TryGetValue(id, out var line))
            {
                line.Enqueue(sender);
                return;
            }

            lines[id] = new([sender]);
        }

        _ = Task.Run(() => ServeAsync(id));
    }

    private async Task ServeAsync(string id)
    {
        while (NextGroup(id) is { } group)
        {
            IEnumerable<Answer> answers;
            try
            {
                answers = await AnswerAsync(id, group);
            }
            catch (Exception fault)
            {
                answers = group.Select(_ => new Answer(null, fault));
            }

            foreach (var (sender, answer) in group.Zip(answers))
            {
                sender.Answer.SetResult(answer);
            }
        }
    }

    /// <returns>Null if nobody waits, and the line is then gone.</returns>
    private List<Sender>? NextGroup(string id)
    {
        lock (lines)
        {
            var line = lines[id];
            if (!line.TryDequeue(out var first))
            {
                lines.Remove(id);
                return null;
            }

            List<Sender> group = [first];
            var events = first.Delivery.Events.Count;
            while (line.TryPeek(out var next) && next.MayFollow(first) && (events += next.Delivery.Events.Count) <= MostEventsInGroup)
            {
                group.Add(line.Dequeue());
            }

            return group;
        }
    }

    private async Task<IReadOnlyList<Answer>> AnswerAsync(string id, List<Sender> group)
    {
        var patience = context.Clock.GetUtcNow() + IdlePatience;
        var moves = group[0].Delivery.Events.Where(each => each.Type == EventTypes.HorizonMoved).ToList();
        while (true)
        {
            group[0].Cancel.ThrowIfCancellationRequested();
            var mission = await context.Store.GetMissionAsync(id);
            if (mission is { Busy: true } && moves.Count > 0 && await revisions.IsAnyNewAsync(mission, moves))
            {
                // The hours that a move leaves behind count as flown, so the events before it must first have had their replan.
                await (context.Clock.GetUtcNow() < patience
                    ? Task.Delay(IdleCheckInterval, group[0].Cancel)
                    : throw new TimeoutException("the horizon cannot move until the events before it are answered; send this one again"));
            }
            else if (await revisions.TryAppendAsync(mission, group.ConvertAll(sender => sender.Delivery)) is { } answers)
            {
                if (mission is not { Busy: true })
                {
                    wake(id);
                }

                return answers;
            }
        }
    }

    private sealed record Sender(Delivery Delivery, CancellationToken Cancel)
    {
        public TaskCompletionSource<Answer> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>A move may have to wait, and both it and a submission write more than their own revision.</summary>
        private bool GoesAlone => Delivery.Events.Any(each => each.Type is EventTypes.HorizonMoved or EventTypes.MissionSubmitted);

        /// <summary>A group is given up as a whole, so its members must be cancelled as one.</summary>
        public bool MayFollow(Sender first) => !GoesAlone && !first.GoesAlone && Cancel == first.Cancel;
    }
}
