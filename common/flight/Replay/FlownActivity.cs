using Orbitflow.Contracts;
using Orbitflow.Orbits;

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

    public Vec3 StartPointing => Looks.Length > 0 ? Looks[0].Pointing : Slew.From;

    public Vec3 EndPointing => Looks.Length > 0 ? Looks[^1].Pointing : Slew.From;

    public double DurationSeconds => EndSeconds - StartSeconds;

    public double SlewStartSeconds => StartSeconds - Slew.DurationSeconds;

    public double SentMegabytes => Site is Station ? Activity.Megabytes ?? 0 : 0;

    public double LinkMegabytesPerSec => Math.Min(Satellite.DownlinkMbps, (Site as Station)?.DownlinkMbps ?? double.PositiveInfinity) / 8;
}
