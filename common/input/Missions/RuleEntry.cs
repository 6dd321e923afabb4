using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>An entry of <c>pinned</c> or <c>forbidden</c>. Whether a pin can be flown is for the solver to say.</summary>
internal sealed class RuleEntry(Reading reading, Mission mission, Names satellites, Names stations, Names targets)
{
    private const double GridSlackSeconds = 1e-3;

    private readonly Names tasks = Names.Of("task", (mission.Tasks ?? []).Select(task => task.Id));

    public RuleEntry(Reading reading, Mission mission)
        : this(
            reading,
            mission,
            Names.Of(mission.Satellites),
            Names.Of("station", mission.Stations.Select(station => station.Id)),
            Names.Of("target", mission.Targets.Select(target => target.Id)))
    {
    }

    /// <summary>False when the horizon or the step could not be read.</summary>
    public bool GridIsKnown { get; init; } = true;

    public ActivityRule? Read(Node node, bool pinned)
    {
        if (Fields.Of(reading, node, ["target", "station", "task", "satellite", "start", "end"]) is not { } fields)
        {
            return null;
        }

        var (start, end) = fields.Period(mayBeEmpty: pinned && fields["target"] is not null);
        var rule = new ActivityRule
        {
            Target = targets.Resolve(reading, fields["target"]),
            Station = stations.Resolve(reading, fields["station"]),
            Task = tasks.Resolve(reading, fields["task"]),
            Satellite = satellites.Resolve(reading, fields["satellite"]),
            Start = start,
            End = end,
        };
        if (rule is { Target: not null, Station: not null })
        {
            reading.Report(node, "names both a target and a station; give each an entry of its own");
        }
        else if (rule.Task is not null && (rule.Target ?? rule.Station) is not null)
        {
            reading.Report(node, "names both a task and a site; give each an entry of its own");
        }
        else if (pinned)
        {
            CheckPin(fields, rule);
        }
        else if (fields.Sound && rule == new ActivityRule())
        {
            reading.Report(node, "is empty, and so would forbid everything; name a target, station, satellite or time");
        }

        return rule;
    }

    private void CheckPin(Fields fields, ActivityRule pin)
    {
        if (fields["station"] is not null)
        {
            fields.Require("satellite");
            fields.Require("start");
            fields.Require("end");
            CheckOnGrid(fields, "end", pin.End);
        }
        else if ((fields["target"] ?? fields["task"]) is null)
        {
            reading.Report(fields.Own, "a pin must name a \"target\" or a \"station\", or else a \"task\"");
        }
        else if (pin.End is { } end && mission.Targets.FirstOrDefault(target => target.Id == pin.Target) is { Area: null } target
            && !mission.Satellites.SelectMany(each => ModeView.AllOf(each, target)).Select(way => way.Order).DefaultIfEmpty(target).Any(
                order => Math.Abs(((end - pin.Start)?.TotalSeconds ?? double.NaN) - order.DurationSeconds) <= GridSlackSeconds))
        {
            fields.Report("end", "an image ends its target's durationSeconds after its start; leave this out");
        }

        CheckOnGrid(fields, "start", pin.Start);
    }

    private void CheckOnGrid(Fields fields, string name, DateTimeOffset? moment)
    {
        if (!GridIsKnown || moment is null)
        {
            return;
        }

        var (horizon, step) = (mission.Horizon, mission.Planning.StepSeconds);
        var seconds = horizon.SecondsTo(moment.Value);
        if (moment < horizon.Start)
        {
            fields.Report(name, $"lies before the horizon, which starts at {OrbitflowJson.FormatTime(horizon.Start)}");
        }
        else if (Math.Abs(Math.IEEERemainder(seconds, step)) > GridSlackSeconds)
        {
            var nearest = OrbitflowJson.FormatTime(horizon.At(Math.Round(seconds / step) * step));
            fields.Report(name, FormattableString.Invariant($"is off the planning grid of {step} s; the nearest step is {nearest}"));
        }
    }
}
