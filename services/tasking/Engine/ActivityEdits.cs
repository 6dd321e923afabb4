using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

internal static class ActivityEdits
{
    public static MissionState Fail(MissionState state, JsonElement data, PlanInForce? inForce)
    {
        var (mission, fields) = (state.Mission, new Fields(data, MissionEditor.DataName, "activity"));
        var id = fields.Text("activity");
        if (mission.Failed.Any(failed => failed.Id == id))
        {
            return state.Warn($"Activity {id} was already known to have failed.");
        }

        var activity = inForce?.Schedule.Activities.FirstOrDefault(each => each.Id == id)
            ?? throw fields.Fault("activity", "is not in the published schedule");

        // A pin on just this activity has had its chance. One on the target alone still asks for another image.
        return state.With(mission with
        {
            Failed = [.. mission.Failed, activity with { DeliveredAt = null }],
            Pinned = [.. mission.Pinned.Where(pin => pin.Start is null || !Covers(pin, RuleFor(activity)))],
        });
    }

    public static MissionState Pin(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var pin = MissionReader.ReadRule(data, state.Mission, pinned: true, MissionEditor.DataName);
        return Add(state, pin, time, state.Mission with { Pinned = [.. state.Mission.Pinned.Append(pin).Distinct()] });
    }

    /// <summary>With no start, it holds from the event's time, so that the past stands.</summary>
    public static MissionState Forbid(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var rule = MissionReader.ReadRule(data, state.Mission, pinned: false, MissionEditor.DataName);
        var dated = rule.Start is null && !(rule.End <= time) ? rule with { Start = time } : rule;
        return Add(state, rule, time, state.Mission with { Forbidden = [.. state.Mission.Forbidden.Append(dated).Distinct()] });
    }

    /// <summary>Removes the entry given or, if there is no such entry, those that agree with it in every field that it has.</summary>
    public static MissionState Release(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var mission = state.Mission;
        var given = ReadEither(data, mission);
        var overtaken = state.EditedAfter(time, Subject.Rule);
        var entries = mission.Pinned.Concat(mission.Forbidden).ToList();
        var released = entries.Where(entry => entries.Contains(given) ? entry == given : Covers(given, entry))
            .Where(entry => !overtaken.Contains(IdOf(entry)) && !overtaken.Contains(IdOf(given)))
            .ToList();
        var rest = mission with { Pinned = [.. mission.Pinned.Except(released)], Forbidden = [.. mission.Forbidden.Except(released)] };

        // With nothing to release it is still remembered, since the entry may be on its way.
        return state
            .With(rest, released.Append(given).Distinct().Select(rule => new PastEdit(time, Subject.Rule, IdOf(rule))))
            .Warn(released.Count == 0 ? ["No pinned or forbidden entry from before this event's time matches it."] : []);
    }

    private static MissionState Add(MissionState state, ActivityRule rule, DateTimeOffset time, Mission added) =>
        state.EditedAfter(time, Subject.Rule).Contains(IdOf(rule))
            ? state.Warn(MissionEditor.Overtaken("this entry"))
            : state.With(added, new PastEdit(time, Subject.Rule, IdOf(rule)));

    private static ActivityRule ReadEither(JsonElement data, Mission mission)
    {
        try
        {
            return MissionReader.ReadRule(data, mission, pinned: true, MissionEditor.DataName);
        }
        catch (InputException)
        {
            return MissionReader.ReadRule(data, mission, pinned: false, MissionEditor.DataName);
        }
    }

    private static string IdOf(ActivityRule rule) => JsonSerializer.Serialize(rule, OrbitflowJson.Compact);

    private static ActivityRule RuleFor(Activity activity) => new()
    {
        Target = activity.Target,
        Station = activity.Station,
        Satellite = activity.Satellite,
        Start = activity.Start,
        End = activity.End,
    };

    private static bool Covers(ActivityRule pattern, ActivityRule entry) => entry == new ActivityRule
    {
        Target = pattern.Target ?? entry.Target,
        Station = pattern.Station ?? entry.Station,
        Satellite = pattern.Satellite ?? entry.Satellite,
        Start = pattern.Start ?? entry.Start,
        End = pattern.End ?? entry.End,
    };
}
