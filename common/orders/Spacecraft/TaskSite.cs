using System.Diagnostics.CodeAnalysis;
using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>A task in the place of a target or a station, so that it shares their rules on time and on satellites.</summary>
internal sealed record TaskSite : Site
{
    [SetsRequiredMembers]
    public TaskSite(SatelliteTask task)
    {
        Task = task;
        (Id, Name, Score, Start, End, Satellites) = (task.Id, task.Name, task.Score ?? 0, task.Start, task.End, task.Satellites);
    }

    public SatelliteTask Task { get; }
}
