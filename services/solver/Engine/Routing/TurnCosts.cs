using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// What the energy for the gaps of a body with three axes costs, at each live node. A gap that holds the rest costs its two turns,
/// each of which belongs to one node. Any other costs its slew, and the sunlight that the panels forgo throughout.
/// </summary>
internal sealed class TurnCosts
{
    private BodyTable body = null!;

    /// <summary>Indexed by node, the cost of the turn from it to the rest.</summary>
    public float[] ToRest { get; private set; } = [];

    /// <summary>The same for the turn from the rest to it, less the settling, which is in the node's own value.</summary>
    public float[] FromRest { get; private set; } = [];

    /// <summary>The cost of all the sunlight that could be forgone before a node starts.</summary>
    public double[] ForgoneByStart { get; private set; } = [];

    /// <summary>The same before it ends.</summary>
    public double[] ForgoneByEnd { get; private set; } = [];

    public void Prepare(Network network)
    {
        body = network.Body!;
        if (ToRest.Length < network.Nodes.Length)
        {
            var length = network.Nodes.Length * 5 / 4;
            (ToRest, FromRest, ForgoneByStart, ForgoneByEnd) =
                (new float[length], new float[length], new double[length], new double[length]);
        }
    }

    /// <param name="exit">The node that is left.</param>
    /// <param name="entry">The next.</param>
    /// <param name="slewCost">What the energy for a direct turn would cost.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Between(int exit, int entry, float slewCost) =>
        body.RestsBetween(exit, entry) ? ToRest[exit] + FromRest[entry] : slewCost + Forgone(exit, entry);

    /// <summary>No gap from a node to this entry, or to any later one, costs less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LeastFrom(int exit, int entry) => float.MinNative(ToRest[exit], Forgone(exit, entry));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Forgone(int exit, int entry) => (float)double.MaxNative(0, ForgoneByStart[entry] - ForgoneByEnd[exit]);
}
