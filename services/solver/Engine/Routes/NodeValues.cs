using System.Runtime.CompilerServices;

namespace Orbitflow.Solver;

/// <summary>The priced value of each node of one network: of its image, or of its contact arc before any data is sent.</summary>
internal sealed class NodeValues
{
    /// <summary>The price of an antenna step that others hold; sums of real prices stay far below it.</summary>
    private const double Taken = 1e9;

    private double[] antennaCosts = [];
    private int[] costsOfRun = [];
    private float[] slewPrices = [];

    public Network Network { get; private set; } = null!;

    /// <summary><see cref="Levels.Impossible"/> where a node cannot or need not be used.</summary>
    public float[] Values { get; private set; } = [];

    /// <summary>The price of the energy in one second of turning towards each node. Null while energy is free.</summary>
    public float[]? SlewPricesPerSecond { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Network network, Offer offer, int[] anchors)
    {
        Network = network;
        var (nodes, tasks, prices) = (network.Nodes, network.Tasks, offer.Prices);
        if (Values.Length < nodes.Length)
        {
            (Values, slewPrices) = (new float[nodes.Length * 5 / 4], new float[nodes.Length * 5 / 4]);
        }

        SumAntennaCosts(offer);
        var (energy, health) = (prices.Energy[network.Satellite], prices.Health[network.Satellite]);
        SlewPricesPerSecond = energy is { IsPriced: true } ? slewPrices : null;
        var provesBound = offer.Against is null;
        var contactTieBreak = provesBound ? 0 : Route.ContactTieBreak * tasks.TypicalScore;
        for (var n = 1; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            var value = prices.CountsStability ? node.StabilityBonus : 0.0;
            value -= node.Task == Node.None ? 0 : offer.PriceOf(node.Task, network.Satellite);
            value -= SlewPricesPerSecond is null ? 0 : energy!.PriceNode(n, out slewPrices[n]);
            bool isLeftOut;
            if (node.Kind == NodeKind.Image)
            {
                // Its data may still earn something on the way down, so an image is left out only if it loses even then.
                var most = value + tasks.Scores[node.Task] + (tasks.SizesMegabytes[node.Task] * network.BestScorePerMegabyte);
                isLeftOut = provesBound ? most + node.SteppingStoneGain <= 0 && SlewPricesPerSecond is null : most <= 0;
                value += network.ImageValue(n);
            }
            else
            {
                value -= node.Next == Node.None ? Taken : AntennaCost(n);
                value -= node.Kind == NodeKind.Open && !node.WasPlanned ? contactTieBreak : 0;
                value += node.IsHealthContact ? health!.RewardOfRun(node.Run) : 0;
                isLeftOut = false;
            }

            isLeftOut |= node.IsEntry && offer.Allows?.Invoke(network, n) == false;

            // Pins are placed by anchors alone, or a route would circle back to them.
            isLeftOut |= !provesBound && node.Task != Node.None && tasks.IsPinned[node.Task];
            Values[n] = value < -Taken / 2 || (isLeftOut && Array.IndexOf(anchors, n) < 0) ? Levels.Impossible : (float)value;
        }
    }

    private double AntennaCost(int n)
    {
        ref readonly var node = ref Network.Nodes[n];
        var setupSteps = node.Kind == NodeKind.Open ? Network.Runs[node.Run].Pool.SetupSteps : 0;
        var stepZero = costsOfRun[node.Run];
        return antennaCosts[stepZero + Network.Nodes[node.Next].Step] - antennaCosts[stepZero + Math.Max(0, node.Step - setupSteps)];
    }

    /// <summary>Running totals of each run's step prices, so that any arc's cost is one subtraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumAntennaCosts(Offer offer)
    {
        var runs = Network.Runs;
        var length = runs.Sum(run => run.LastStep - Math.Max(0, run.FirstStep - run.Pool.SetupSteps) + 1);
        antennaCosts = antennaCosts.Length < length ? new double[length * 2] : antennaCosts;
        costsOfRun = costsOfRun.Length < runs.Length ? new int[runs.Length * 2] : costsOfRun;
        var (prices, plan) = (offer.Prices, offer.Against);
        var own = plan is null ? [] : FleetPlan.AntennaRowsOf(Network, plan.Routes[Network.Satellite].Visits);
        var tieBreak = plan is null ? 0 : Route.ContactStepTieBreak * Network.Tasks.TypicalScore;
        for (int index = 0, place = 0; index < runs.Length; index++)
        {
            var (first, end) = runs[index].Pool.RowsOf(runs[index].FirstStep, runs[index].LastStep);
            costsOfRun[index] = place - (first - runs[index].Pool.FirstRow);
            antennaCosts[place++] = 0;
            for (var row = first; row < end; row++, place++)
            {
                var isTaken = prices.AntennaCapacity[row] == 0 || (plan is not null && plan.FreeAntennas[row] <= 0 && !Holds(own, row));
                antennaCosts[place] = antennaCosts[place - 1] + (isTaken ? Taken : tieBreak + prices.Antennas[row]);
            }
        }
    }

    private static bool Holds((int First, int End)[] spans, int row)
    {
        foreach (var (first, end) in spans)
        {
            if (row >= first && row < end)
            {
                return true;
            }
        }

        return false;
    }
}
