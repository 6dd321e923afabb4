using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>A mission's satellites, or its stations, while a journal is being applied.</summary>
internal sealed class Roster<T>(Func<T, string> idOf)
    where T : class
{
    private readonly OrderedDictionary<string, Member<T>> members = [];

    /// <summary>Those that some event has given in full.</summary>
    public IEnumerable<Member<T>> Members => members.Values.Where(member => member.IsDefined);

    /// <summary>An event may bear an earlier time than the one that adds its subject, so any id has a member.</summary>
    public Member<T> this[string id] => members.TryGetValue(id, out var member) ? member : members[id] = new();

    public void Remove(IEnumerable<string> ids, DateTimeOffset time)
    {
        foreach (var member in ids.Select(id => this[id]).Where(member => member.IsDefined))
        {
            member.RemovedAt ??= time;
        }
    }

    public void RemoveAll(DateTimeOffset time) => Remove([.. members.Keys], time);

    public void KeepAsRemoved(IEnumerable<T> values, DateTimeOffset time)
    {
        foreach (var value in values.Where(value => !this[idOf(value)].IsDefined))
        {
            this[idOf(value)].Replace(value, [], removedAt: time, DateTimeOffset.MaxValue);
        }
    }
}

/// <summary>One satellite or station: a whole definition, the fields that events have given since, and what they have told of it.</summary>
internal sealed class Member<T>
    where T : class
{
    private static readonly string[] OrbitFields = ["tle", "omm", "kepler", "ephemeris"];
    private static readonly string[] StateFields = ["id", "outages", "reports", "safeModes", "removedAt"];

    private readonly List<Definition<T>> changes = [];
    private T? whole;

    public bool IsDefined => whole is not null;

    public DateTimeOffset? RemovedAt { get; set; }

    public OutageLog Outages { get; } = new();

    public SortedList<DateTimeOffset, TelemetryReport> Reports { get; } = [];

    public SortedList<DateTimeOffset, SafeMode> SafeModes { get; } = [];

    public void Replace(T value, IReadOnlyList<Outage> outages, DateTimeOffset? removedAt, DateTimeOffset time)
    {
        (whole, RemovedAt) = (value, removedAt);
        changes.Clear();
        Outages.Restate(outages, time);
    }

    /// <returns>Whether this is what brings it into the mission.</returns>
    public bool Define(Definition<T> definition, IReadOnlyList<Outage> outages, DateTimeOffset time)
    {
        var isNew = definition.IsComplete && (whole is null || RemovedAt is not null);
        if (isNew && RemovedAt is not null)
        {
            Replace(definition.Value, outages, removedAt: null, time);
        }
        else if (isNew)
        {
            whole = definition.Value;
            Outages.Add(outages);
        }
        else if (definition.Fields.Contains("outages"))
        {
            Outages.Restate(outages, time);
        }

        changes.Add(definition);
        return isNew;
    }

    public void Report(params IReadOnlyList<TelemetryReport> reports)
    {
        foreach (var report in reports)
        {
            var sameMoment = Reports.GetValueOrDefault(report.Time);
            Reports[report.Time] = new(
                report.Time,
                report.MemoryMegabytes ?? sameMoment?.MemoryMegabytes,
                report.BatteryWattHours ?? sameMoment?.BatteryWattHours);
        }
    }

    public void FallIntoSafeMode(params IEnumerable<SafeMode> falls)
    {
        foreach (var fall in falls.Where(fall => SafeModes.GetValueOrDefault(fall.Time)?.RecorderLost != true))
        {
            SafeModes[fall.Time] = fall;
        }
    }

    public T Value()
    {
        if (changes.Count == 0)
        {
            return whole!;
        }

        var type = OrbitflowJson.Compact.GetTypeInfo(typeof(T));
        var merged = type.CreateObject!();
        foreach (var field in type.Properties.Where(field => field.Set is not null))
        {
            var giver = StateFields.Contains(field.Name) ? null : changes.FindLast(change => Gives(change, field.Name));
            field.Set!(merged, field.Get!(giver?.Value ?? whole!));
        }

        return (T)merged;
    }

    // One kind of orbit takes the place of any other, and so does a place on the ground.
    private static bool Gives(Definition<T> change, string field) =>
        OrbitFields.Contains(field) ? OrbitFields.Append("lat").Any(change.Fields.Contains) : change.Fields.Contains(field);
}
