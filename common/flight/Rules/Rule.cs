using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>One thing that a schedule must keep to. To add a rule, derive from this and list it in <see cref="ScheduleChecker"/>.</summary>
internal abstract class Rule(string name)
{
    public string RuleName => name;

    public abstract IEnumerable<Violation> Check(FleetFlight fleet);

    protected Violation Broken(string message) => new(name, message);

    protected Violation Broken(Activity activity, string fault) => new(name, $"{activity.Describe()}: {fault}", activity.Id);
}

/// <summary>A rule that judges each activity by itself.</summary>
internal abstract class ActivityCheck(string name) : Rule(name)
{
    /// <summary>True only for word of what really happened. No other rule judges what is settled.</summary>
    protected virtual bool JudgesThePast => false;

    public sealed override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var activity in fleet.Activities)
        {
            if ((JudgesThePast || !activity.IsSettled) && Fault(fleet.Mission, activity) is { } fault)
            {
                yield return Broken(activity.Activity, fault);
            }
        }
    }

    /// <summary>Null if the activity keeps the rule.</summary>
    protected abstract string? Fault(Mission mission, FlownActivity activity);
}

/// <summary>A limit on the geometry, which holds from an activity's start to its end.</summary>
internal abstract class LookCheck(string name) : ActivityCheck(name)
{
    /// <summary>A relay or a task has no horizon, so the limits of a place on the ground pass it by.</summary>
    protected virtual bool Judges(Site site) => site is not (TaskSite or Station { IsRelay: true });

    protected static bool Outside(double degrees, double min, double max) =>
        !(degrees >= min - Slack.Degrees && degrees <= max + Slack.Degrees);

    protected sealed override string? Fault(Mission mission, FlownActivity activity)
    {
        foreach (var look in Judges(activity.Site) ? activity.Looks : [])
        {
            if (Fault(activity, look) is { } fault)
            {
                return look.Seconds > activity.StartSeconds ? $"after {look.Seconds - activity.StartSeconds:0.##} s, {fault}" : fault;
            }
        }

        return null;
    }

    protected abstract string? Fault(FlownActivity activity, Look look);
}
