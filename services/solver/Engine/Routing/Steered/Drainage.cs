using Orbitflow.Artifacts;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// How a steered satellite's images go down, as its contacts are edited. An edit is followed only until memory is again what it was.
/// </summary>
internal sealed class Drainage
{
    private const double ToleranceMegabytes = 1e-6;

    private readonly Network network;
    private readonly Visit[] images;
    private readonly double[] endsSeconds;

    /// <summary>At the start, after each image and at the horizon's end: memory, and what the data earned since the entry before.</summary>
    private readonly (Resources State, double Earned)[] states;
    private readonly List<(Resources State, double Earned)> trial = [];
    private int trialFrom;

    /// <param name="network">The satellite's network.</param>
    /// <param name="images">In time order. They do not change.</param>
    /// <param name="owed">The frozen images whose deadlines are to be kept.</param>
    public Drainage(Network network, Visit[] images, IReadOnlyList<OwedImage> owed)
    {
        this.network = network;
        this.images = images;
        endsSeconds = [network.Past.MemorySeconds, .. images.Select(image => network.Nodes[image.Entry].EndSeconds)];
        states = new (Resources, double)[images.Length + 2];
        states[0].State = new Extension(network).Start(owed);
    }

    /// <summary>What the data would earn more with a link that differs only between two moments. Null if that breaks a rule.</summary>
    public double? GainWith(Link link, double fromSeconds, double toSeconds)
    {
        trialFrom = Math.Max(1, endsSeconds.CountBelow(fromSeconds));
        trial.Clear();
        var (state, gain) = (states[trialFrom - 1].State, 0.0);
        for (var place = trialFrom; place < states.Length; place++)
        {
            var earned = 0.0;
            var holds = place <= images.Length
                ? link.TryTake(ref state, network, endsSeconds[place - 1], images[place - 1].Entry, ref earned)
                : link.TryDrain(ref state, endsSeconds[^1], network.Grid.HorizonSeconds, 0, ref earned) && state.Memory.Owed is null;
            if (!holds)
            {
                return null;
            }

            trial.Add((state, earned));
            gain += earned - states[place].Earned;
            if (place <= images.Length && endsSeconds[place] >= toSeconds && IsAsBefore(state, states[place].State))
            {
                break;
            }
        }

        return gain;
    }

    /// <summary>Keeps the link that was last tried.</summary>
    public void Keep() => trial.CopyTo(states, trialFrom);

    private static bool IsAsBefore(in Resources state, in Resources before) =>
        Math.Abs(state.Memory.HeldMegabytes - before.Memory.HeldMegabytes) < ToleranceMegabytes
        && state.SentByPiece == before.SentByPiece && state.Memory.Owed == before.Memory.Owed;
}
