using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>An activity with its names resolved and its geometry worked out. Times are seconds from the horizon's start.</summary>
public sealed class FlownActivity
{
    public required Activity Activity { get; init; }
    public required Satellite Satellite { get; init; }
    public required Site Site { get; init; }
    public required SiteView View { get; init; }
    public required double StartSeconds { get; init; }
    public required double EndSeconds { get; init; }

    /// <summary>From start to end, at most one grid step apart. Empty if the orbit does not hold throughout.</summary>
    public required Look[] Looks { get; init; }
    public required Slew Slew { get; init; }

    /// <summary>Its entry in the flight record, if it has been flown or can no longer be recalled.</summary>
    public CommandedActivity? Command { get; init; }

    /// <summary>A settled activity is a fact. It takes its memory, power and time, and newer orbits and limits do not judge it.</summary>
    public bool IsSettled => Command is not null;

    /// <summary>Settled, or inside the freeze of a replan.</summary>
    public bool IsFrozen { get; init; }

    /// <summary>Halfway through an image whose order minds how it is seen. Null for any other, or if the orbit does not hold.</summary>
    public Look? Middle { get; init; }

    /// <summary>The forecast at an image's start, for a point whose order minds cloud.</summary>
    public double CloudPercent { get; init; }

    /// <summary>Whether the image misses its deadline, and so earns nothing.</summary>
    public bool IsLate { get; internal set; }

    /// <summary>The orbit that it is flown on.</summary>
    internal IPropagator? Orbit { get; init; }

    /// <summary>One for each look, if it turns a body that has three axes. Otherwise empty.</summary>
    internal LocalFrame[] Frames { get; init; } = [];

    /// <summary>How it leaves a body that has three axes.</summary>
    internal Departure? Departure { get; set; }

    /// <summary>What turns that body next.</summary>
    internal FlownActivity? NextTurn { get; set; }

    /// <summary>The share of its order's score that an image's mode earns. Null if the mode will not do.</summary>
    internal double? ModeShare { get; init; } = 1;

    /// <summary>What a contact's link can carry. Null for anything else.</summary>
    internal LinkCapacity? Link { get; init; }

    /// <summary>
    /// Set if it follows a command that was carried out in vain: the turn from there. <see cref="Slew"/> is always the turn from the
    /// schedule's previous activity, which is what the objective charges.
    /// </summary>
    internal Slew? RealSlew { get; init; }

    /// <summary>The turn that the satellite must be commanded to make.</summary>
    internal Slew CommandedSlew => RealSlew ?? Slew;

    /// <summary>False for a call, and for a contact through a steered antenna.</summary>
    public bool TurnsBody => Activity.TurnsBody(Satellite);

    public bool IsSweep => Site is Target { Area: not null };

    /// <summary>What an image puts on board.</summary>
    public double StoredMegabytes => Site switch
    {
        Target { Area: not null } => Command?.Megabytes ?? ((Satellite.Camera?.MegabytesPerSecond ?? 0) * DurationSeconds),
        Target target => target.SizeMegabytes,
        _ => 0,
    };

    /// <summary>When an image must be on the ground.</summary>
    public DateTimeOffset? DueAt =>
        Site is Target { DeliverWithinSeconds: { } seconds } && StoredMegabytes > 0 ? Activity.End.AddSeconds(seconds) : null;

    /// <summary>The share of its order's score that an image keeps. For a sweep, cloud is still to be taken at each point.</summary>
    public double KeptShare => Site is Target order && Command?.Unpaid is null && !IsLate
        ? (ModeShare ?? 0) * order.Fresh(Activity.Start) * order.Sharp(Middle?.SinElevation ?? 1) * order.Clear(CloudPercent)
        : 0;

    public Vec3 StartPointing => Looks.Length > 0 ? Looks[0].Pointing : Slew.From;

    public Vec3 EndPointing => Looks.Length > 0 ? Looks[^1].Pointing : Slew.From;

    public double DurationSeconds => EndSeconds - StartSeconds;

    public double SlewStartSeconds => StartSeconds - Slew.DurationSeconds;

    public double SentMegabytes => Site is Station ? Activity.Megabytes ?? 0 : 0;

    /// <summary>The link's highest rate. A station's rates by elevation may keep it lower.</summary>
    public double LinkMegabytesPerSec => Math.Min(Satellite.DownlinkMbps, (Site as Station)?.DownlinkMbps ?? double.PositiveInfinity) / 8;

    /// <summary>What it draws on top of the idle load.</summary>
    internal double Watts => Site switch
    {
        TaskSite site => site.Task.Watts,
        Target => Satellite.Power?.ImagingWatts ?? 0,
        _ => Satellite.Power?.DownlinkWatts ?? 0,
    };

    /// <summary>One for each of <see cref="Frames"/>.</summary>
    internal IEnumerable<Orientation> Attitudes() => Frames.Zip(Looks, (frame, look) => Body.AttitudeFor(Site, frame, look.Pointing));
}
