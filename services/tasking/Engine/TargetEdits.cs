using System.Text.Json;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

internal static class TargetEdits
{
    public static MissionState Add(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var mission = state.Mission;
        var list = new Fields(data, MissionEditor.DataName, "targets").Required("targets");
        var overtaken = state.EditedAfter(time, Subject.Target);
        var given = MissionReader.ReadTargets(list, mission, MissionEditor.DataName).ToLookup(target => overtaken.Contains(target.Id));
        var unplaced = given[false].ToDictionary(target => target.Id);

        // A known target keeps its place and new ones go last, so that the others' indexes hold.
        var targets = mission.Targets.Select(old => unplaced.Remove(old.Id, out var replacement) ? replacement : old).ToList();
        targets.AddRange(given[false].Where(target => unplaced.ContainsKey(target.Id)));
        return state
            .With(mission with { Targets = targets }, given[false].Select(target => new PastEdit(time, Subject.Target, target.Id)))
            .Warn(given[true].Select(target => MissionEditor.Overtaken($"target {target.Id}")));
    }

    public static MissionState Cancel(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var mission = state.Mission;
        var ids = new Fields(data, MissionEditor.DataName, "ids").Texts("ids").ToHashSet();
        if (ids.Except(mission.Targets.Select(target => target.Id)).Take(10).ToList() is [_, ..] unknown)
        {
            throw new EventRejectedException($"data.ids names targets that this mission lacks: {string.Join(", ", unknown)}");
        }

        var overtaken = state.EditedAfter(time, Subject.Target).Intersect(ids).ToList();
        ids.ExceptWith(overtaken);
        var cancelled = mission with
        {
            Targets = [.. mission.Targets.Select(target =>
                ids.Contains(target.Id) ? target with { CancelledAt = target.CancelledAt ?? time } : target)],
            Pinned = [.. mission.Pinned.Where(pin => pin.Target is null || !ids.Contains(pin.Target))],
        };
        return state
            .With(cancelled, ids.Select(id => new PastEdit(time, Subject.Target, id)))
            .Warn(overtaken.Select(id => MissionEditor.Overtaken($"target {id}")));
    }
}
