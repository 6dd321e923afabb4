using Orbitflow.Solver.Annealing;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>The ways to a better plan. Each offers what it finds to the incumbent, and stops once that is final.</summary>
internal sealed class PlanSearch
{
    private readonly Groundwork groundwork;
    private readonly Problem problem;
    private readonly Incumbent best;
    private readonly SolverParameters parameters;
    private readonly SolveControl control;
    private readonly BestResponse responses;

    /// <summary>The plan that others are built on.</summary>
    private readonly FleetPlan commitments;

    private int pricedAuctions;
    private bool hasAnnealed;

    /// <summary>Whether priced auctions overbook antennas. Steered satellites otherwise get link time in the order that they ask.</summary>
    private bool overbooks;

    public PlanSearch(Groundwork groundwork, Incumbent best, SolverParameters parameters, SolveControl control)
    {
        this.groundwork = groundwork;
        this.best = best;
        this.parameters = parameters;
        this.control = control;
        problem = groundwork.Problem;
        responses = new(groundwork.Planner, new(problem.Settings.Seed), control);
        commitments = Commit();
        overbooks = problem.Networks.Any(network => network.Craft.IsSteered) && commitments.Merit.IsOnTime;
        Milp = new(best, groundwork.Free, responses);
    }

    public MilpSearch Milp { get; }

    /// <inheritdoc cref="Artifacts.Plan.AntennasForceSilences"/>
    public bool AntennasForceSilences { get; private set; }

    private BestResponse Hasty => ResponsesAt(groundwork.Planner.Effort with { ImagesPerStep = parameters.FirstImagesPerStep });

    public void MakeFirst()
    {
        FillGreedily(commitments);
        SeekMissedHealthContacts();
    }

    /// <summary>Lets each satellite in turn take whatever is left, for free.</summary>
    public void FillGreedily(FleetPlan start)
    {
        var plan = start.Copy();
        Hasty.Improve(plan, new(groundwork.Free));
        best.Consider(plan);
    }

    public void SeekMissedHealthContacts() => AntennasForceSilences = Milp.SeekMissedHealthContacts();

    /// <summary>Where a fleet can take nearly everything, each request's best price is its worth, and the ceiling is the bound.</summary>
    public void BidFromTheCeiling()
    {
        // With no prices to turn to, an auction that is too short to close a wide gap would be wasted.
        var isTooLargeToPrice = problem.NodeCount >= parameters.Auction.NodesTooManyToPrice;
        foreach (var rounds in parameters.Auction.CeilingRounds.Skip(isTooLargeToPrice && best.IsFarFromClosing ? 1 : 0))
        {
            Auction(commitments.Copy(), PricesAtWorth(), Hasty, rounds);
            if (best.IsFinal || (best.IsFarFromClosing && !isTooLargeToPrice))
            {
                return;
            }
        }
    }

    public Prices PricesAtWorth() => groundwork.Free with { Requests = groundwork.Worth.Of };

    /// <summary>Holds an auction that opens at a bound's prices. Pins that leave a choice go where its routes want them.</summary>
    /// <returns>The plan of its last round.</returns>
    public FleetPlan Auction(BoundSearch bounds, Effort effort)
    {
        bool IsDemanded(NodeRef node) => Array.Exists(bounds.Demanded[node.Satellite], visit => visit.Entry == node.Node);

        var start = problem.Pins.Count > 0 && groundwork.Pins.PlaceInTurn(IsDemanded) is (var pinned, [])
            ? FirstPlan.WithCommitments(pinned, groundwork.Free, responses)
            : commitments.Copy();

        // A plan that is more overdue could never be taken, however much it scored.
        start = start.Merit.IsLaterThan(best.Plan.Merit) ? best.Plan.Copy() : start;
        groundwork.Core.Add(best.Plan);
        var rounds = parameters.Auction.Rounds[Math.Min(pricedAuctions, parameters.Auction.Rounds.Count - 1)];
        Auction(start, bounds.Multipliers.Prices, ResponsesAt(bounds, effort), rounds, groundwork.Core);
        pricedAuctions++;

        // Where antennas are too few for every health contact, giving way can undo the care with which those were placed.
        overbooks &= !start.IsOverbooked && !start.Merit.IsLaterThan(best.Plan.Merit);
        return start;
    }

    /// <summary>Lets steered satellites go after the urgent images that an auction's plan has left out. It changes that plan.</summary>
    public void SeizeLinks(FleetPlan plan, BoundSearch bounds, Effort effort)
    {
        var seekers = ResponsesAt(bounds, effort);
        var seizure = new LinkSeizure(seekers, bounds.Multipliers.Prices, groundwork.Worth.OfAntennaStep, parameters.Seizure);
        foreach (var lossShare in problem.HasUrgentLinks && !plan.IsOverbooked ? parameters.Seizure.MostLossShares : [])
        {
            if (best.IsFinal || !seizure.Improve(plan, groundwork.Core.LatestWith(plan), lossShare * problem.Requests.TypicalScore))
            {
                return;
            }

            seekers.Improve(plan, new(bounds.Multipliers.Prices.Scaled(0, 0)) { KeepsLink = true, Within = groundwork.Core.Wide });
            best.Consider(plan);
        }
    }

    /// <summary>A replan has little time, so it first bids briefly from the plan in hand, at the prices of the last.</summary>
    public void Reauction(BoundSearch bounds)
    {
        if (!best.IsFinal)
        {
            Auction(best.Plan.Copy(), bounds.Multipliers.Prices, responses, parameters.Auction.ReplanRounds);
        }
    }

    /// <summary>
    /// Single images gain most from their first annealing, so a fresh plan that falls short of an annealed one may yet pass it. Sets and
    /// sweeps go on gaining, and so always start from the best plan.
    /// </summary>
    /// <param name="runnerUp">An auction's plan that did not beat the best.</param>
    /// <param name="movesPerTicket">How long to go on.</param>
    public void Anneal(FleetPlan? runnerUp, int movesPerTicket)
    {
        var startsAfresh = hasAnnealed && problem.Requests is { Stereo.Count: 0, Areas.Count: 0 };
        var plan = (startsAfresh && runnerUp is { IsOverbooked: false } ? runnerUp : null) ?? best.Plan.Copy();
        hasAnnealed = true;
        new Annealer(parameters.Annealing, responses.Random, control).Run(plan, movesPerTicket);
        groundwork.Core.Add(plan);
        responses.Improve(plan, new(groundwork.Free) { Within = groundwork.Core.Wide });
        best.Consider(plan);
    }

    private FleetPlan Commit()
    {
        var plan = FirstPlan.InOneRound(groundwork.PinsOnly!, groundwork.Free, responses);
        var repair = FirstPlan.RepairOf(groundwork.PinsOnly!, groundwork.Free, responses);

        // Should the time run out in the repair, a replan still has the plan before it. A first plan needs images.
        if (problem.Planned.Count == 0 && repair.IsNeededBy(plan))
        {
            FillGreedily(plan);
        }

        return repair.Improve(plan);
    }

    private BestResponse ResponsesAt(BoundSearch bounds, Effort effort) =>
        ResponsesAt(new(effort.BeamWidth, effort.SteeringLevels, new(bounds.ForbidsReturns, 0), bounds.ImagesPerStep));

    private BestResponse ResponsesAt(RoutingEffort effort) => responses with { Planner = groundwork.Planner with { Effort = effort } };

    private void Auction(FleetPlan start, Prices opening, BestResponse bidders, int rounds, Core? core = null)
    {
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(control.Cancel);
        var shares = parameters.Auction.OpeningAntennaShares;
        bidders = bidders with { Control = control with { Cancel = closed.Token } };
        var auction = new Auction(start, opening, shares[pricedAuctions % shares.Count], bidders, parameters.Auction)
        {
            Worths = groundwork.Worth.Of,
            Core = core,
            AntennaStepWorth = core is not null && overbooks ? groundwork.Worth.OfAntennaStep : null,
        };

        // Each round's plan is considered during the next, while bidders wait for each other. If it is good enough, the next is dropped.
        using var plans = auction.Run(rounds).GetEnumerator();
        for (var hasPlan = plans.MoveNext(); hasPlan && !closed.IsCancellationRequested;)
        {
            var plan = plans.Current.Copy();
            Parallel.Invoke(problem.Cores, () => Consider(plan), () => hasPlan = plans.MoveNext());
        }

        void Consider(FleetPlan plan)
        {
            best.Consider(plan);
            if (best.IsFinal)
            {
                closed.Cancel();
            }
        }
    }
}
