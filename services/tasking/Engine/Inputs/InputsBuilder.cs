using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What each event does to a mission's inputs. It applies a journal's entries in the order of their times.</summary>
internal sealed class InputsBuilder(Mission submitted)
{
    private readonly Roster<Satellite> satellites = new(satellite => satellite.Id);
    private readonly Roster<Station> stations = new(station => station.Id);
    private readonly OrderList targets = new();
    private readonly OrderedDictionary<string, Customer> customers = [];
    private readonly OrderedDictionary<string, ExclusionZone> zones = [];
    private readonly OrderedDictionary<string, SatelliteTask> tasks = [];
    private readonly OrderedDictionary<string, (Activity Activity, bool Failed)> outcomes = [];
    private readonly OrderedDictionary<string, Activity> failedUploads = [];
    private readonly OrderedDictionary<string, RejectedImage> rejected = [];
    private readonly RuleBook rules = new();
    private readonly Dictionary<string, ProviderLog> providers = [];
    private readonly List<Payment> payments = [];
    private Horizon stated = submitted.Horizon;

    /// <param name="journal">The one whose standing entries have been applied.</param>
    public MissionInputs Build(Journal journal)
    {
        // The flight record may name a satellite or station that only a withdrawn event brought.
        foreach (var entry in journal.Withdrawn)
        {
            satellites.KeepAsRemoved(entry.Mission?.Satellites ?? entry.Satellites?.Select(each => each.Value) ?? [], entry.Time);
            stations.KeepAsRemoved(entry.Mission?.Stations ?? entry.Stations?.Select(each => each.Value) ?? [], entry.Time);
        }

        var reported = outcomes.Values.Where(outcome => !outcome.Failed).Select(outcome => outcome.Activity).ToList();
        var mission = submitted with
        {
            Horizon = HorizonInForce(journal),
            Clock = journal.Clock,
            Satellites = [.. satellites.Members.Select(Assemble)],
            Stations = [.. stations.Members.Select(Assemble)],
            Targets = [.. targets.All],
            Customers = customers.Count > 0 ? [.. customers.Values] : null,
            Pinned = [.. rules.Pinned],
            Forbidden = [.. rules.Forbidden],
            Zones = zones.Count > 0 ? [.. zones.Values] : null,
            Tasks = tasks.Count > 0 ? [.. tasks.Values] : null,
            Failed = [.. outcomes.Values.Where(outcome => outcome.Failed).Select(outcome => outcome.Activity)],
            FailedUploads = failedUploads.Count > 0 ? [.. failedUploads.Values] : null,
            Reported = reported.Count > 0 ? reported : null,
            Rejected = rejected.Count > 0 ? [.. rejected.Values] : null,
            Paid = payments.Count > 0 ? [.. payments.Distinct()] : null,
        };
        return new(mission, stated, journal.Span) { PinTimes = rules.PinTimes() };
    }

    public void Apply(JournalEntry entry)
    {
        var time = entry.Time;
        switch (entry.Type)
        {
            case EventTypes.MissionSubmitted:
                Submit(entry.Mission!, time);
                break;
            case EventTypes.HorizonMoved:
                stated = entry.Horizon! with { Start = entry.Horizon.Start.SnappedDown(submitted.Horizon, submitted.Planning.StepSeconds) };
                break;
            case EventTypes.TargetsAdded:
                AddTargets(entry.Targets!, time);
                break;
            case EventTypes.TargetsChanged:
                targets.Change(entry.Changes!);
                break;
            case EventTypes.CustomersAdded:
                AddCustomers(entry.Customers!);
                break;
            case EventTypes.CloudsUpdated:
                submitted = submitted with { Clouds = entry.Clouds };
                break;
            case EventTypes.ZonesAdded:
                AddZones(entry.Zones!);
                break;
            case EventTypes.ZonesRemoved:
                entry.Ids!.ToList().ForEach(id => zones.Remove(id));
                break;
            case EventTypes.TasksAdded:
                AddTasks(entry.Tasks!);
                break;
            case EventTypes.TasksCancelled:
                CancelTasks(entry.Ids!, time);
                break;
            case EventTypes.TargetsCancelled:
                CancelTargets(entry.Ids!, time);
                break;
            case EventTypes.SatellitesAdded or EventTypes.OrbitUpdated:
                AddSatellites(entry, time);
                break;
            case EventTypes.StationsAdded:
                AddStations(entry.Stations!, time);
                break;
            case var _ when entry.Provider is { } word:
                ProviderOf(entry.Ids![0]).Apply(word);
                payments.AddRange(word.Paid is { } payment ? [payment] : []);
                break;
            case EventTypes.SatellitesRemoved:
                satellites.Remove(entry.Ids!, time);
                break;
            case EventTypes.StationsRemoved:
                stations.Remove(entry.Ids!, time);
                break;
            case EventTypes.SatelliteDown or EventTypes.SatelliteUp:
                SwitchSatellite(satellites[entry.Ids![0]], entry.Switch!, time, up: entry.Type == EventTypes.SatelliteUp);
                break;
            case EventTypes.StationDown or EventTypes.StationUp:
                stations[entry.Ids![0]].Outages.Switch(entry.Switch!.At(time), up: entry.Type == EventTypes.StationUp);
                break;
            case EventTypes.SatelliteReported:
                satellites[entry.Report!.Satellite]
                    .Report(new TelemetryReport(time, entry.Report.MemoryMegabytes, entry.Report.BatteryWattHours));
                break;
            case EventTypes.ActivityReported:
                outcomes[entry.Activity!.Id] = (entry.Activity, Failed: false);
                break;
            case EventTypes.ActivityFailed:
                outcomes[entry.Activity!.Id] = (entry.Activity, Failed: true);
                rules.UnpinFailed(entry.Activity);
                break;
            case EventTypes.UploadFailed:
                failedUploads[entry.Activity!.Id] = entry.Activity;
                break;
            case EventTypes.ImageRejected:
                Reject(entry.Rejection!);
                break;
            case EventTypes.ActivityPinned:
                rules.Pin(entry.Rule!, time);
                break;
            case EventTypes.ActivityForbidden:
                rules.Forbid(entry.Rule!, time);
                break;
            case EventTypes.ActivityReleased:
                rules.Release(entry.Rule!);
                break;
        }
    }

    private static Satellite Assemble(Member<Satellite> member)
    {
        var (satellite, outages, reports) = (member.Value(), member.Outages.ToList(antennas: 1), member.Reports.Values);
        return outages.SequenceEqual(satellite.Outages) && reports.SequenceEqual(satellite.Reports)
            && member.SafeModes.Values.SequenceEqual(satellite.SafeModes ?? []) && member.RemovedAt == satellite.RemovedAt
            ? satellite
            : satellite with
            {
                Outages = outages,
                Reports = [.. reports],
                SafeModes = member.SafeModes.Count > 0 ? [.. member.SafeModes.Values] : null,
                RemovedAt = member.RemovedAt,
            };
    }

    private static void SwitchSatellite(Member<Satellite> satellite, OutageSwitch change, DateTimeOffset time, bool up)
    {
        satellite.Outages.Switch(change.At(time), up);
        if (change.SafeModeLosesRecorder is { } losesRecorder)
        {
            satellite.FallIntoSafeMode(new SafeMode(change.At(time).Start, losesRecorder ? true : null));
        }
    }

    private ProviderLog ProviderOf(string station) => providers.TryGetValue(station, out var log) ? log : providers[station] = new();

    private Station Assemble(Member<Station> member)
    {
        var station = ProviderOf(member.Value().Id).AppliedTo(member.Value());
        return station with { Outages = member.Outages.ToList(station.Antennas), RemovedAt = member.RemovedAt };
    }

    /// <summary>
    /// An early roll gives up no hour that has not passed: until the clock reaches the new start, the horizon starts at the clock.
    /// </summary>
    private Horizon HorizonInForce(Journal journal)
    {
        var step = submitted.Planning.StepSeconds;
        var earliest = journal.Span.RecordSince.SnappedUp(submitted.Horizon, step);
        var reached = (journal.Clock ?? earliest).SnappedDown(submitted.Horizon, step);
        return stated with { Start = Moments.Later(earliest, Moments.Earlier(stated.Start, reached)) };
    }

    /// <summary>It replaces all that is asked for. What events have told of the past stays: outages, telemetry and failures.</summary>
    private void Submit(Mission mission, DateTimeOffset time)
    {
        (submitted, stated) = (mission, mission.Horizon);
        satellites.RemoveAll(time);
        stations.RemoveAll(time);
        foreach (var satellite in mission.Satellites)
        {
            satellites[satellite.Id].Replace(satellite, satellite.Outages, satellite.RemovedAt, time);
            satellites[satellite.Id].Report(satellite.Reports);
            satellites[satellite.Id].FallIntoSafeMode(satellite.SafeModes ?? []);
        }

        foreach (var station in mission.Stations)
        {
            stations[station.Id].Replace(station, station.Outages, station.RemovedAt, time);
            ProviderOf(station.Id).Restate(station);
        }

        payments.AddRange(mission.Paid ?? []);
        targets.Clear();
        customers.Clear();
        AddCustomers(mission.Customers ?? []);
        AddTargets(mission.Targets, time);
        rules.Replace(mission.Pinned, mission.Forbidden);
        zones.Clear();
        AddZones(mission.Zones ?? []);
        tasks.Clear();
        AddTasks(mission.Tasks ?? []);
        AddRejected(mission.Rejected ?? []);
        foreach (var activity in mission.Reported ?? [])
        {
            outcomes[activity.Id] = (activity, Failed: false);
        }

        foreach (var contact in mission.FailedUploads ?? [])
        {
            failedUploads[contact.Id] = contact;
        }

        foreach (var activity in mission.Failed)
        {
            outcomes[activity.Id] = (activity, Failed: true);
        }
    }

    private void Reject(Rejection rejection)
    {
        AddRejected([.. rejection.Earlier ?? [], rejection.Image]);
        rules.UnpinFailed(rejection.Image.Image);
        if (rejection.Reopened is { } order)
        {
            targets.Reopen(order);
        }
    }

    private void AddRejected(IEnumerable<RejectedImage> images)
    {
        foreach (var image in images)
        {
            rejected.TryAdd(image.Image.Id, image);
        }
    }

    private void AddCustomers(IEnumerable<Customer> added)
    {
        foreach (var customer in added)
        {
            customers[customer.Id] = customer;
        }
    }

    private void AddZones(IEnumerable<ExclusionZone> added)
    {
        foreach (var zone in added)
        {
            zones[zone.Id] = zone;
        }
    }

    private void AddTasks(IEnumerable<SatelliteTask> added)
    {
        foreach (var task in added)
        {
            tasks[task.Id] = tasks.GetValueOrDefault(task.Id) is { Done: { } done } old && TaskPeriod.AreSame(old, task)
                ? task with { Done = done }
                : task;
        }
    }

    private void CancelTasks(IReadOnlyList<string> ids, DateTimeOffset time)
    {
        foreach (var id in ids.Where(id => tasks.GetValueOrDefault(id) is { CancelledAt: null }))
        {
            tasks[id] = tasks[id] with { CancelledAt = time };
        }

        rules.Unpin(pin => ids.Contains(pin.Task));
    }

    private void AddStations(IEnumerable<Input.Definition<Station>> definitions, DateTimeOffset time)
    {
        foreach (var definition in definitions)
        {
            var station = definition.Value;
            if (stations[station.Id].Define(definition, station.Outages, time))
            {
                ProviderOf(station.Id).Restate(station);
            }
            else
            {
                ProviderOf(station.Id).Redefine(station, definition.Fields, time);
            }
        }
    }

    private void AddSatellites(JournalEntry entry, DateTimeOffset time)
    {
        foreach (var definition in entry.Satellites!)
        {
            var (satellite, member) = (definition.Value, satellites[definition.Value.Id]);
            var isNew = member.Define(definition, satellite.Outages, time);
            member.Report(definition.Fields.Contains("reports") ? satellite.Reports : []);

            // Its state is given as of this event, and not as of the horizon's start.
            var memory = definition.Fields.Contains("initialMemoryMegabytes") ? satellite.InitialMemoryMegabytes : (double?)null;
            var charge = isNew ? satellite.Power?.InitialWattHours : null;
            if ((memory ?? charge) is not null)
            {
                member.Report(new TelemetryReport(time, memory, charge));
            }

            if (isNew && satellite.Contact is { Last: null } contact && time > stated.Start)
            {
                member.Define(new(satellite with { Contact = contact with { Last = time } }, ["contact"], IsComplete: false), [], time);
            }
        }
    }

    private void AddTargets(IReadOnlyList<Target> added, DateTimeOffset time)
    {
        foreach (var target in added)
        {
            if (targets.AddReplacesAnother(target))
            {
                rules.Unpin(pin => pin.Target == target.Id && pin.Start < time);
            }
        }
    }

    private void CancelTargets(IReadOnlyList<string> ids, DateTimeOffset time)
    {
        targets.Cancel(ids, time);
        rules.Unpin(pin => ids.Contains(pin.Target));
    }
}
