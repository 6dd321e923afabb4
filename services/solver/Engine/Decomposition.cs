using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>
/// The default solver. Prices on what satellites share give a bound, auctions that open at those prices give plans, and
/// the MILP closes what is left. It works in laps, each longer and stricter than the last, until the gap is reached.
/// </summary>
internal sealed class Decomposition
{
    /// <summary>A first plan this near the ceiling may reach the gap with no prices at all.</summary>
    private const double NearCeiling = 0.93;

    /// <summary>Above this many nodes a lap takes so long that a good plan should not wait for it.</summary>
    private const int ManyNodes = 500_000;

    private static readonly int[] CeilingAuctionRounds = [8, 24, 48];

    private readonly SolverRun run;
    private readonly PriceSearch search;
    private readonly ShadowPrices? earlierPrices;

    /// <summary>In a replan, bounds the objective with its reward for unchanged activities.</summary>
    private PriceSearch? stableSearch;
    private bool isClosedByMilp;
    private int mostIdleLaps = 3;
    private int provingLevels;

    public Decomposition(SolverRun run, ShadowPrices? earlierPrices)
    {
        (this.run, search) = (run, new(run, new(run.Problem, countsStability: false)));
        this.earlierPrices = earlierPrices is { Targets.Count: > 0 } ? earlierPrices : null;
    }

    private Incumbent Best => run.Incumbent;

    private Lap FirstLap => new(0, run.Problem.NodeCount);

    private bool IsClosed => Best.IsWithinGap || isClosedByMilp
        || (stableSearch is not null && Best.Closes(Best.Plan.Objective + Best.Plan.StabilityBonus, stableSearch.Bound));

    private bool IsDone => IsClosed || run.Control.MustStop;

    public (bool IsClosed, ShadowPrices Prices) Solve()
    {
        MakeFirstPlan();
        for (var (lap, idleLaps) = (FirstLap, 0); !IsDone && idleLaps < mostIdleLaps; lap = lap with { Number = lap.Number + 1 })
        {
            var before = (Best.Plan.Merit, Best.Bound);
            RunLap(lap);
            CloseWithMilp(lap);
            idleLaps = Best.HasGainedOn(before.Merit, before.Bound) ? 0 : idleLaps + 1;
        }

        return (IsClosed, (search.HasPriced ? search.Prices : PricesAtWorth()).Export(run.Worth));
    }

    private void MakeFirstPlan()
    {
        run.Polish(Best.Plan.Copy());
        new MilpSearch(run).SeekMissedHealthContacts();
        search.Margin = run.Worth.MarginAbove(Best.Plan.Objective);
        search.Open();
        if (run.Problem.NodeCount > ManyNodes || (earlierPrices is null && Best.Plan.Objective >= NearCeiling * Best.Bound))
        {
            BidFromTheCeiling();
        }

        if (earlierPrices is not null && !IsDone)
        {
            search.Prices.Import(earlierPrices, run.Worth);
            search.PriceRoutes();
            Prove(FirstLap);
        }
    }

    /// <summary>Where a fleet can take nearly everything, each target's best price is its worth, and the ceiling is the bound.</summary>
    private void BidFromTheCeiling()
    {
        foreach (var rounds in CeilingAuctionRounds)
        {
            new Auction(run, PricesAtWorth(), run.Start.Copy()).Run(rounds, () => IsDone);
            if (IsDone || Best.Bound - Best.Plan.Objective > 2 * Best.AllowedGap)
            {
                return;
            }
        }
    }

    private Prices PricesAtWorth()
    {
        var prices = run.NoPrices.Copy(countsStability: true);
        run.Worth.Of.CopyTo(prices.Tasks, 0);
        return prices;
    }

    private void RunLap(Lap lap)
    {
        var isWarm = earlierPrices is not null || lap.Number > 0;
        search.Strictness = search.Strictness with { ExtraSlews = lap.ExtraSlews };
        run.Workshop.SteerWith(lap.SteeringLevels);
        run.Planner.BeamWidth = lap.BeamWidth;
        for (var stage = isWarm ? Lap.FirstWarmStage : 0; stage < lap.Stages && !IsDone; stage++)
        {
            search.ForbidReturnsIfTheyMatter(Best.AllowedGap);
            search.Stage(lap.RoundsPerStage, Lap.StepShareAt(stage));
            if (stage == Lap.FirstProvenStage)
            {
                search.Prove(Workshop.ExactLevels);
            }

            Best.ConsiderBound(search.Bound);
            if (Best.Closes(Best.Plan.Objective, search.Estimate))
            {
                Prove(lap);
            }

            if (Lap.BuildsPlanAfter(stage) && !IsDone)
            {
                run.Planner.Strictness = search.Strictness with { ExtraSlews = 0 };
                new Auction(run, search.Prices.Copy(countsStability: true), StartOfAuction()).Run(lap.AuctionRounds, () => IsDone);
                Prove(lap);
            }
        }

        if (run.Problem.RewardsStability && !IsDone)
        {
            BoundWithStability(lap);
        }
    }

    /// <summary>Keeping the old plan may cost more than the gap, and then only the search's own objective can be closed.</summary>
    private void BoundWithStability(Lap lap)
    {
        stableSearch ??= new(run, search.Prices.Copy(countsStability: true)) { Margin = search.Margin };
        stableSearch.Strictness = search.Strictness;
        for (var stage = Lap.FirstWarmStage; stage < lap.Stages && !IsDone; stage++)
        {
            stableSearch.Stage(lap.RoundsPerStage, Lap.StepShareAt(stage));
            stableSearch.Prove(lap.ProvingLevels);
        }
    }

    /// <summary>Pins that leave a choice go where the priced routes want them.</summary>
    private FleetPlan StartOfAuction()
    {
        bool IsDemanded(Network network, int node) => Array.Exists(search.Demanded[network.Satellite], visit => visit.Entry == node);

        var pinned = run.Problem.Tasks.Pinned.Count > 0 ? run.Pins.PlaceInTurn(IsDemanded) : null;
        return pinned is null ? run.Start.Copy() : run.WithCommitments(pinned);
    }

    /// <summary>Counts memory ever more finely while rounding is what keeps the gap open.</summary>
    private void Prove(Lap lap)
    {
        for (provingLevels = Math.Max(provingLevels, lap.ProvingLevels); !IsDone; provingLevels *= 4)
        {
            var rounding = search.Prove(provingLevels) - search.Estimate;
            Best.ConsiderBound(search.Bound);
            var matters = Best.Closes(Best.Plan.Objective, search.Estimate) || rounding > (search.Estimate - Best.Plan.Objective) / 4;
            if (IsDone || !matters || 4 * provingLevels > lap.MostProvingLevels)
            {
                return;
            }
        }
    }

    private void CloseWithMilp(Lap lap)
    {
        if (IsDone)
        {
            return;
        }

        var milp = new MilpSearch(run);
        if (run.Problem.NodeCount <= lap.MostNodesForWholeMilp)
        {
            isClosedByMilp = milp.SolveWhole(lap.MilpNodes);
            mostIdleLaps = milp.IsFinished ? 1 : mostIdleLaps;
        }
        else if (Best.Plan.Routes.Sum(route => route.Visits.Length) <= lap.MostActivitiesToRecombine)
        {
            milp.Recombine(run.Problem.Networks.Select(network => (network, search.Demanded[network.Satellite])), lap.MilpNodes);
        }
    }
}
