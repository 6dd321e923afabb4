using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>Orders activities by start, then by end.</summary>
public sealed class StartOrder : Comparer<Activity>
{
    public static StartOrder Instance { get; } = new();

    public override int Compare(Activity? x, Activity? y) => x!.Start != y!.Start ? x.Start.CompareTo(y.Start) : x.End.CompareTo(y.End);
}
