using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Rolls each live mission's horizon as the wall clock advances, by an event of Orbitflow's own.</summary>
internal sealed class HorizonRoller(ServiceContext context, JournalStore journals, TaskingService tasking)
{
    private const double LongestPauseSeconds = 5;

    /// <summary>The rolls that have been offered and are not yet answered, or were refused. By mission.</summary>
    private readonly Dictionary<string, (string EventId, Task<bool> Answered)> offered = [];

    public async Task RunAsync(CancellationToken stopping)
    {
        var pause = Math.Clamp((context.Options.RollEverySeconds ?? double.MaxValue) / 4, 0.25, LongestPauseSeconds);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(pause), context.Clock);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                var store = context.Store;
                for (var page = await store.ListMissionsAsync(); page.Count > 0; page = await store.ListMissionsAsync(page[^1].Id))
                {
                    foreach (var mission in page)
                    {
                        await OfferIfDueAsync(mission, stopping);
                    }
                }
            }
            catch (StoreException fault)
            {
                context.Log.WillRetry("Rolling horizons", fault.Message);
            }
        }
    }

    private async Task OfferIfDueAsync(MissionRecord mission, CancellationToken stopping)
    {
        MissionInputs inputs;
        try
        {
            inputs = (await journals.LoadAsync(mission.Current)).Journal.Inputs;
        }
        catch (ArtifactDamagedException damage)
        {
            context.Log.WillRetry($"Rolling mission {mission.Id}", damage.Message);
            return;
        }

        if (WallClock.DueHorizon(inputs, context.Clock.GetUtcNow(), context.Options.RollEverySeconds) is not { } horizon)
        {
            offered.Remove(mission.Id);
            return;
        }

        var id =
            $"roll-{mission.Current.ResubmittedRevision ?? mission.Current.SubmittedRevision}-{OrbitflowJson.FormatTime(horizon.Start)}";
        if (offered.TryGetValue(mission.Id, out var last) && (!last.Answered.IsCompleted || (last.EventId == id && await last.Answered)))
        {
            return;
        }

        // A roll waits for its mission's run, and the other missions must not wait with it.
        var roll = new CloudEvent
        {
            Id = id,
            Source = Announcements.Source,
            Type = EventTypes.HorizonMoved,
            Subject = mission.Id,
            Time = horizon.Start,
        };
        offered[mission.Id] = (id, OfferAsync(roll.WithData(horizon), stopping));
    }

    /// <returns>False if it should be offered again.</returns>
    private async Task<bool> OfferAsync(CloudEvent roll, CancellationToken stopping)
    {
        try
        {
            await tasking.AcceptAsync(roll, stopping);
            return true;
        }
        catch (EventRejectedException rejected)
        {
            context.Log.EventRejected(roll.Subject, roll.Id, rejected.Message);
            return true;
        }
        catch (Exception fault)
        {
            context.Log.WillRetry($"Rolling mission {roll.Subject}", fault.Message);
            return false;
        }
    }
}
