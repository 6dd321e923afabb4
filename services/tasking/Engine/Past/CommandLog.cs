using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// All that one satellite has been given, or was about to be: its flight record with the published schedule added. Each upload is a
/// version of its plan, and each command knows the versions that hold it, so that a lost upload can be undone after the fact.
/// </summary>
internal sealed class CommandLog
{
    /// <summary>Sets a moment just after another, where intervals would otherwise be empty.</summary>
    public static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private CommandLog(SatelliteRecord record) =>
        (Opening, Commands, Uploads, Earlier) = (record.Opening, [.. record.Commands], [.. record.Uploads], [.. record.Earlier]);

    public SatelliteState Opening { get; set; }

    /// <summary>Each holds its site.</summary>
    public List<CommandedActivity> Commands { get; private set; }

    public List<Upload> Uploads { get; }

    public List<EarlierSatellite> Earlier { get; private set; }

    /// <summary>What the published schedule had the satellite fly, and so what stations expect of it. By id.</summary>
    public Dictionary<string, Activity> Expected { get; } = [];

    /// <summary>For a satellite that has been given nothing.</summary>
    public static CommandLog Empty(Satellite satellite, DateTimeOffset start) =>
        new(new() { Satellite = satellite.Id, Opening = Handover.StateOf(satellite, start), SettledUntil = start });

    /// <param name="satellite">As the published schedule's mission has it.</param>
    /// <param name="published">That mission and schedule.</param>
    public static CommandLog Of(Satellite satellite, PlanInForce published)
    {
        var record = published.RecordOf(satellite.Id);
        var log = record is null ? Empty(satellite, published.Mission.Horizon.Start) : new(record);
        log.Commands = log.Commands.ConvertAll(published.WithSite);
        foreach (var command in record?.Settled() ?? [])
        {
            log.Expected[command.Activity.Id] = command.AsFlown();
        }

        var rules = published.Schedule.Rules is null ? 1 : (int?)null;
        var planned = published.ActivitiesOf(satellite.Id).Where(activity => log.Expected.TryAdd(activity.Id, activity))
            .Select(activity => published.WithSite(new() { Activity = activity with { DeliveredAt = null }, Rules = rules }))
            .ToList();
        if (satellite.RemovedAt is not null && planned.Count == 0)
        {
            // Nothing goes up to it any more, so an upload that it missed stays missed.
            return log;
        }

        if (published.Schedule.Uplinks?.FirstOrDefault(uplink => uplink.Satellite == satellite.Id) is not { } uplink)
        {
            log.SendAtOnce(planned, published.Schedule.Record?.Clock);
        }
        else if (uplink is { Contact: { } carrier, HeardAt: { } heardAt } && log.Expected.TryGetValue(carrier, out var contact))
        {
            var isListening = planned.Exists(command => command.Activity.Id == carrier);
            log.Send(planned, isListening ? contact.Start : Moments.Later(heardAt, contact.Start + Instant), carrier);
        }

        log.Commands = [.. log.Commands.OrderBy(command => command.Activity, StartOrder.Instance)];
        return log;
    }

    /// <summary>The commands of the newest plan that start at or after a moment, whether or not that plan has gone up.</summary>
    public List<CommandedActivity> NewestFrom(DateTimeOffset moment) =>
        Commands.FindAll(command => command.RecalledIn is null && command.Activity.Start >= moment);

    /// <summary>What begins in this stretch is history as the schedule had it: no station listened for a contact that it lacked.</summary>
    public void Pass(DateTimeOffset? from, DateTimeOffset until)
    {
        bool Passes(CommandedActivity command) => command.Activity.Start < until && !(command.Activity.Start < from);
        bool IsUnattended(CommandedActivity command) =>
            Passes(command) && command.Activity.Type == ActivityType.Downlink && !Expected.ContainsKey(command.Activity.Id);

        // Such a contact stays in the log: while on board, it keeps its satellite from listening for a call.
        Commands = Commands.ConvertAll(command => IsUnattended(command) ? command with { Lost = Loss.Unattended } : command);
        static bool WasAltered(CommandedActivity command) => command is { Lost: null } and ({ CutAt: not null } or { Megabytes: not null });
        Commands = Commands.ConvertAll(each => Passes(each) && WasAltered(each) ? each with { Activity = each.AsFlown() } : each);
    }

    /// <summary>Takes back the uploads whose contacts start at or after a moment, so that they can be planned anew.</summary>
    public void Unsend(DateTimeOffset from)
    {
        while (Uploads is [.., { Contact: { } carrier } last]
            && (Commands.FindLast(command => command.Activity.Id == carrier)?.Activity.Start ?? last.From) >= from)
        {
            Uploads.RemoveAt(Uploads.Count - 1);
            Commands.RemoveAll(command => command.SentIn == last.Number);
            Commands = Commands.ConvertAll(command => command.RecalledIn == last.Number ? command with { RecalledIn = null } : command);
        }
    }

    /// <summary>Keeps the orbit and hardware that the past was flown with, if the satellite now has others.</summary>
    public void Remember(Satellite was, Satellite now, DateTimeOffset clock)
    {
        var eras = Snapshots.AreAlike(was, now) ? Earlier : Earlier.Append(new(clock, Snapshots.Of(was)));
        Earlier = [.. eras.Select(era => era with { Until = Moments.Earlier(era.Until, clock) }).DistinctBy(era => era.Until)];
        Earlier.RemoveAll(era => era.Until <= Opening.At);
    }

    private void SendAtOnce(List<CommandedActivity> planned, DateTimeOffset? clock)
    {
        if (Uploads is [.., { Contact: not null } last])
        {
            Uploads.Add(new(last.Number + 1, clock ?? last.From));
        }

        Commands.AddRange(planned.Select(command => command with { SentIn = Uploads.LastOrDefault()?.Number }));
    }

    private void Send(List<CommandedActivity> planned, DateTimeOffset from, string carrier)
    {
        var number = (Uploads.LastOrDefault()?.Number ?? 0) + 1;
        var unsent = planned.ToDictionary(command => command.Activity.Id);
        for (var index = 0; index < Commands.Count; index++)
        {
            var old = Commands[index];
            if (old.RecalledIn is null && old.Activity.Start >= from)
            {
                var stays = unsent.TryGetValue(old.Activity.Id, out var same) && same.Activity == old.Activity && same.Target == old.Target;
                Commands[index] = stays ? old with { Lost = null, CutAt = null, Megabytes = null } : old with { RecalledIn = number };
                _ = stays && unsent.Remove(old.Activity.Id);
            }
        }

        Commands.AddRange(
            planned.Where(command => unsent.ContainsKey(command.Activity.Id)).Select(command => command with { SentIn = number }));
        Uploads.Add(new(number, from, carrier));
    }
}
