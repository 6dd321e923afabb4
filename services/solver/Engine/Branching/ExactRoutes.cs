using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Branching;

/// <summary>A satellite's best route at some prices, among the nodes that are not closed to it.</summary>
/// <param name="Closed">By node: its image, or the arc out of it.</param>
/// <param name="Value">What the route earns, less its prices.</param>
/// <param name="Visits">It may serve a request twice.</param>
internal sealed record PricedRoute(bool[] Closed, double Value, Visit[] Visits);

/// <summary>
/// The longest path of a <see cref="CostToGoTable"/> with nothing rounded: every slew is an edge, every amount of memory a level, and
/// sums are in double precision. That suits only a small network.
/// </summary>
internal sealed class ExactRoutes
{
    private readonly Network network;
    private readonly MemoryScale scale;
    private readonly (int Entry, double Penalty)[][] slews;

    /// <summary>
    /// Indexed by level and node: the most that is left to earn, the most from any entry node on, and the node to go to next.
    /// </summary>
    private readonly double[][] values, bestOnward;
    private readonly int[][] choices;

    public ExactRoutes(Network network, MemoryScale scale)
    {
        this.network = network;
        this.scale = scale;
        slews = [.. Enumerable.Range(0, Nodes.Length).Select(exit => SlewsFrom(exit).ToArray())];
        values = Table<double>();
        bestOnward = Table<double>();
        choices = Table<int>();
    }

    private Node[] Nodes => network.Nodes;

    /// <summary>
    /// Whether its contacts are free and of any length, turn the body and send all that they can, on levels that lose nothing.
    /// </summary>
    public static bool CanSolve(Network network, MemoryScale scale) =>
        scale.IsExact && !network.Craft.IsSteered && Array.TrueForAll(
            network.ContactWindows,
            window => network.SendsAllItCan(window) && window is { CostsMoney: false, Booking: null, StartsPerChain: int.MaxValue });

    /// <param name="prices">The price of each request.</param>
    /// <param name="closed">Whether each node is closed to the route.</param>
    public PricedRoute Find(double[] prices, bool[] closed)
    {
        for (var n = Nodes.Length - 1; n >= 0; n--)
        {
            var imageValue = Nodes[n].Kind == NodeKind.Image ? network.ImageValue(n) - prices[Nodes[n].Request] : 0;
            for (var level = 0; level <= scale.TopLevel; level++)
            {
                var (value, next) = Nodes[n].Kind == NodeKind.Image ? TakeImage(n, level, closed[n]) : StayOrLeave(n, level, closed[n]);
                values[level][n] = imageValue + value;
                choices[level][n] = next;
                bestOnward[level][n] = Math.Max(bestOnward[level][n + 1], Nodes[n].IsEntry ? values[level][n] : 0);
            }
        }

        var startLevel = (int)scale.LevelsOf(network.Past.MemoryMegabytes);
        return new(closed, values[startLevel][0], Trace(startLevel));
    }

    /// <summary>Whether a slew serves a request again, or opens a contact just where the same one could have gone on.</summary>
    private static bool IsPointless(in Node exit, in Node entry) =>
        (entry.Request != Node.None && entry.Request == exit.Request)
        || (entry.IsContact && exit.Next != Node.None && entry.Detail == exit.Detail && entry.Step == exit.Step);

    private T[][] Table<T>() => [.. Enumerable.Range(0, scale.TopLevel + 1).Select(_ => new T[Nodes.Length + 1])];

    private IEnumerable<(int Entry, double Penalty)> SlewsFrom(int exit)
    {
        for (var entry = exit + 1; entry < Nodes.Length && Nodes[exit].Kind != NodeKind.Open; entry++)
        {
            if (Nodes[entry].IsEntry && !IsPointless(Nodes[exit], Nodes[entry]) && network.TrySlew(exit, entry, out var degrees))
            {
                yield return (entry, network.SlewPenalty(exit, entry, degrees));
            }
        }
    }

    private int LevelAfterImage(int image, int level) => level + (int)scale.LevelsOf(Nodes[image].Megabytes);

    private int LevelsSent(int arc, int level) => Math.Min(level, (int)scale.LevelsOf(network.ArcMegabytes(arc)));

    private (double Value, int Next) TakeImage(int image, int level, bool isClosed) =>
        isClosed || LevelAfterImage(image, level) > scale.TopLevel
            ? (double.NegativeInfinity, Node.None)
            : BestSlew(image, LevelAfterImage(image, level));

    /// <summary>Goes on with a contact or leaves it. On a tie it leaves, since an idle contact would only stand in another's way.</summary>
    private (double Value, int Next) StayOrLeave(int n, int level, bool isClosed)
    {
        var leaving = Nodes[n].Kind == NodeKind.Open ? (Value: double.NegativeInfinity, Next: Node.None) : BestSlew(n, level);
        if (isClosed || Nodes[n].Next == Node.None)
        {
            return leaving;
        }

        var (window, sent) = (network.WindowOf(n), LevelsSent(n, level));
        var earned = network.Craft.Objective.ContactValue(
            sent * scale.UnitMegabytes, window.ScorePerMegabyte, window.Rate, network.StartSecondsOf(n));
        var staying = earned + values[level - sent][Nodes[n].Next];
        return staying > leaving.Value ? (staying, Nodes[n].Next) : leaving;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, int Next) BestSlew(int exit, int level)
    {
        var (ofEntries, onward) = (values[level], bestOnward[level]);
        var best = (Value: 0.0, Next: Node.None);
        foreach (var (entry, penalty) in slews[exit])
        {
            if (onward[entry] <= best.Value)
            {
                break;
            }

            best = ofEntries[entry] - penalty > best.Value ? (ofEntries[entry] - penalty, entry) : best;
        }

        return best;
    }

    private Visit[] Trace(int level)
    {
        List<Visit> visits = [];
        for (int n = 0, next; n != Node.None; n = next)
        {
            next = choices[level][n];
            if (Nodes[n].IsEntry)
            {
                visits.Add(new(n, n));
            }

            if (Nodes[n].Kind == NodeKind.Image)
            {
                level = LevelAfterImage(n, level);
            }
            else if (next != Node.None && next == Nodes[n].Next)
            {
                level -= LevelsSent(n, level);
                visits[^1] = visits[^1] with { Exit = next };
            }
        }

        return [.. visits];
    }
}
