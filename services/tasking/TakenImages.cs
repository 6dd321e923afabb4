using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Flight;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Finds the image that an <c>image.rejected</c> event names, however long ago it was taken.</summary>
internal static class TakenImages
{
    /// <param name="store">With the order book.</param>
    /// <param name="record">The mission.</param>
    /// <param name="inForce">Its published schedule.</param>
    /// <param name="inputs">The mission as its events have left it.</param>
    /// <param name="data">The event's.</param>
    /// <returns>A rejection that still lacks its time and its reason. Null if no image of that id is known.</returns>
    public static async Task<Rejection?> FindAsync(
        PlanningStore store, MissionRecord record, PlanInForce inForce, Mission inputs, JsonElement? data)
    {
        if (data is not { ValueKind: JsonValueKind.Object } fields || !fields.TryGetProperty("activity", out var named))
        {
            return null;
        }

        var (id, recent) = (named.ToString(), Recent(inForce, named.ToString()));
        if (recent is { Target: { } imaged } && inputs.Targets.Any(order => order.IsSameOrderAs(imaged)))
        {
            return new(Rejected(recent.Activity, imaged));
        }

        var booked = await (await OrderBook.ReadAsync(store, record)).FindByImageAsync(id);
        if ((booked?.Order ?? recent?.Target) is not { } order)
        {
            return null;
        }

        var retired = (await store.FindRetiredAsync(record.Id, [order.Id]))
            .FirstOrDefault(each => each.SubmittedRevision == record.Current.SubmittedRevision && each.Target.IsSameOrderAs(order));
        return new(
            Rejected(recent?.Activity ?? booked!.State.Images.First(image => image.Id == id), order), booked?.Rejections, retired?.Target);
    }

    private static RejectedImage Rejected(Activity image, Target order) =>
        new(image with { DeliveredAt = null, Rejected = null }, order.Identity(), RejectedAt: default);

    private static CommandedActivity? Recent(PlanInForce inForce, string id)
    {
        var (schedule, record) = (inForce.Schedule, inForce.Schedule.Record);
        return (record?.Satellites ?? []).SelectMany(Commands.Settled)
            .Concat(record?.Finished ?? [])
            .Concat(schedule.Activities.Select(activity => new CommandedActivity { Activity = activity }))
            .Where(command => command.Activity.Id == id).Select(inForce.WithSite).FirstOrDefault();
    }
}
