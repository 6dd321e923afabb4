using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// As the wall clock advances, rolls each live mission's horizon and gives up its unanswered requests, by events of Orbitflow's own.
/// </summary>
internal sealed class HorizonRoller(ServiceContext context, JournalStore journals, TaskingService tasking)
{
    private const double LongestPauseSeconds = 5;

    /// <summary>The events that have been offered and are not yet answered, or were refused. By mission.</summary>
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

        var now = context.Clock.GetUtcNow();
        if ((RollFor(mission, inputs, now) ?? await LapseForAsync(mission, inputs, now)) is not { } due)
        {
            offered.Remove(mission.Id);
            return;
        }

        if (offered.TryGetValue(mission.Id, out var last)
            && (!last.Answered.IsCompleted || (last.EventId == due.Id && await last.Answered)))
        {
            return;
        }

        // A roll waits for its mission's run, and the other missions must not wait with it.
        offered[mission.Id] = (due.Id, OfferAsync(due, stopping));
    }

    /// <summary>Every process that asks gives the event the same id, so that theirs are repeats of each other.</summary>
    private static CloudEvent OwnEvent(MissionRecord mission, string name, string type, DateTimeOffset time) => new()
    {
        Id = $"{name}-{mission.Current.ResubmittedRevision ?? mission.Current.SubmittedRevision}-{OrbitflowJson.FormatTime(time)}",
        Source = Announcements.Source,
        Type = type,
        Subject = mission.Id,
        Time = time,
    };

    private CloudEvent? RollFor(MissionRecord mission, MissionInputs inputs, DateTimeOffset now) =>
        WallClock.DueHorizon(inputs, now, context.Options.RollEverySeconds) is { } horizon
            ? OwnEvent(mission, "roll", EventTypes.HorizonMoved, horizon.Start).WithData(horizon)
            : null;

    private async Task<CloudEvent?> LapseForAsync(MissionRecord mission, MissionInputs inputs, DateTimeOffset now)
    {
        if (mission.InForce is not { } published || !WallClock.IsLive(inputs.Mission.Horizon, now)
            || inputs.Mission.Stations.All(station => station.Booking is null))
        {
            return null;
        }

        try
        {
            return WallClock.LastLapse(
                inputs.Mission, await context.Store.Artifacts.GetAsync<Schedule>(published.Schedule), now) is { } lapse
                ? OwnEvent(mission, "lapse", EventTypes.RequestLapsed, lapse).WithData(new Dictionary<string, string>())
                : null;
        }
        catch (ArtifactDamagedException damage)
        {
            context.Log.WillRetry($"Reading the requests of mission {mission.Id}", damage.Message);
            return null;
        }
    }

    /// <returns>False if it should be offered again.</returns>
    private async Task<bool> OfferAsync(CloudEvent due, CancellationToken stopping)
    {
        try
        {
            await tasking.AcceptAsync(due, stopping);
            return true;
        }
        catch (EventRejectedException rejected)
        {
            context.Log.EventRejected(due.Subject, due.Id, rejected.Message);
            return true;
        }
        catch (Exception fault)
        {
            context.Log.WillRetry($"Advancing mission {due.Subject} with the wall clock", fault.Message);
            return false;
        }
    }
}
