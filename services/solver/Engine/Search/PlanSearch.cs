using Orbitflow.Solver.Annealing;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>The ways to a better plan. Each offers what it finds to the incumbent, and stops once that is final.</summary>
internal sealed class PlanSearch
{
    private readonly SearchContext context;
    private readonly Problem problem;
    private readonly Incumbent best;
    private readonly SolverParameters parameters;
    private readonly SolveControl control;
    private readonly BestResponse responses;
    private readonly HealthRepair repair;

    /// <summary>The plan that others are built on.</summary>
    private FleetPlan commitments;

    private int pricedAuctions;

    /// <summary>The price of each day's money that the last auction ended on.</summary>
    private double[] budgetPrices;

    /// <summary>Whether priced auctions overbook antennas. Steered satellites otherwise get link time in the order that they ask.</summary>
    private bool overbooks;

    public PlanSearch(SearchContext context, Incumbent best, SolverParameters parameters, SolveControl control)
    {
        this.context = context;
        this.best = best;
        this.parameters = parameters;
        this.control = control;
        problem = context.Problem;
        budgetPrices = context.Free.Budget;
        responses = new(context.Planner, new(problem.Settings.Seed), control);
        var committer = new Commitments(context, context.PinsOnly!, responses);
        (commitments, repair) = (committer.WithHealthPaidFirst(committer.InOneRound()), committer.Repair);

        // Should the time run out in the repair, a replan still has the plan before it. A first plan needs images.
        if (problem.Planned.Count == 0 && repair.IsNeededBy(commitments))
        {
            FillGreedily(commitments);
        }

        RepairCommitments();
        overbooks = problem.Networks.Any(network => network.Craft.IsSteered) && commitments.Merit.IsOnTime;
        Milp = new(best, context.Free, responses);
    }

    public MilpSearch Milp { get; }

    /// <inheritdoc cref="Artifacts.Plan.AntennasForceSilences"/>
    public bool AntennasForceSilences { get; private set; }

    private BestResponse OnFewImages => ResponsesAt(context.Planner.Effort with { ImagesPerStep = parameters.FirstImagesPerStep });

    /// <summary>The market in which satellites take what is left for free.</summary>
    private Market Leftovers => new(context.Free with { Budget = budgetPrices }) { SpendsWhatIsLeft = true };

    public void MakeFirst()
    {
        FillGreedily(commitments);
        SeekMissedHealthContacts();
    }

    /// <summary>Lets each satellite in turn take whatever is left, for free.</summary>
    public void FillGreedily(FleetPlan start)
    {
        var plan = start.Copy();
        var market = Leftovers with { SharesBudget = true };
        OnFewImages.Improve(plan, market);
        if (control.TimeLimit.IsCancellationRequested && problem.Planned.Count == 0 && plan.Routes.SequenceEqual(start.Routes))
        {
            // An empty plan is of no use to anyone, so this one round may overrun the time limit.
            (OnFewImages with { Control = control with { TimeLimit = default } }).Improve(plan, market);
        }

        best.Consider(plan);
    }

    /// <summary>Adds to a plan whatever more is worth taking, and takes nothing from it.</summary>
    public void AddTo(FleetPlan plan)
    {
        bool OnlyAdds(Network network, Route route) => plan.Routes[network.Satellite].Visits
            .All(visit => network.Nodes[visit.Entry].IsContact || Array.BinarySearch(route.Visits, visit, Visit.ByEntry) >= 0);
        (OnFewImages with { Control = control with { TimeLimit = default } }).Round(
            plan, Leftovers with { KeepsImages = true }, (network, route) =>
                OnlyAdds(network, route) && plan.TryAssign(network.Satellite, route));
    }

    /// <summary>Tries to miss fewer health contacts, and then to miss the ones that cost the least score.</summary>
    public void SeekMissedHealthContacts()
    {
        AntennasForceSilences = Milp.SeekMissedHealthContacts();
        var withImages = repair.With(new(context.Free), OnFewImages);
        best.Consider(withImages.Improve(best.Plan, parameters.Repair.MostIdleTriesWithImages));
    }

    /// <summary>
    /// Holds auctions that open at the window model's prices, each longer than the last, while the gap looks within reach.
    /// </summary>
    public void BidAtWindowPrices(WindowPrices windows)
    {
        // On a large problem a round of prices takes seconds, so these auctions are the best use of a short time limit.
        var isTooLargeToPrice = problem.NodeCount >= parameters.Auction.NodesTooManyToPrice;
        var (requests, antennas) = windows.ForPlanning();
        var prices = context.Free with { Requests = requests, Antennas = antennas };
        foreach (var rounds in parameters.Auction.WindowRounds)
        {
            Auction(Start(commitments), prices, OnFewImages, rounds);
            var needsTighterBound = best.IsFarFromClosing || best.AllowedGap < parameters.Windows.LeastGapOfBound * best.Bound;
            if (best.IsFinal || (needsTighterBound && !isTooLargeToPrice))
            {
                return;
            }

            RepairCommitments();
        }
    }

    /// <summary>Holds an auction that opens at a bound's prices. Pins that leave a choice go where its routes want them.</summary>
    public void Auction(BoundSearch bounds, Effort effort)
    {
        double AppealOf(NodeRef node)
        {
            var (network, demanded) = (problem.Networks[node.Satellite], bounds.Demanded[node.Satellite]);
            bool IsInTheWay(Visit visit) => network.Nodes[visit.Entry] is { IsTask: false, LeavesBodyFree: false }
                && network.StartSecondsOf(visit.Entry) < problem[node].EndSeconds + network.Craft.Agility.LongestSeconds
                && network.StartSecondsOf(node.Node) < network.Nodes[visit.Exit].EndSeconds + network.Craft.Agility.LongestSeconds;
            return problem[node].IsTask ? context.Pins.PlannedAppeal(node) - demanded.Count(IsInTheWay)
                : Array.BinarySearch(demanded, new Visit(node.Node, node.Node), Visit.ByEntry) >= 0 ? 1 : 0;
        }

        // Many promises seldom all fit when placed one by one, and annealing has already moved them to good places.
        var pinned = problem.Pins.Count == 0 ? null
            : problem.Pins.Promised.Count > 0 ? best.Plan.WithAnchorsOnly()
            : context.Pins.PlaceInTurn(AppealOf) is (var placed, []) ? placed
            : null;
        var start = Start(pinned is null ? commitments : new Commitments(context, pinned, responses).Complete());
        context.Core.Add(best.Plan);
        var rounds = parameters.Auction.Rounds[Math.Min(pricedAuctions, parameters.Auction.Rounds.Count - 1)];
        Auction(start, bounds.Multipliers.Prices, ResponsesAt(bounds, effort), rounds, context.Core);
        pricedAuctions++;

        // Where antennas are too few for every health contact, giving way can undo the care with which those were placed.
        overbooks &= !start.IsOverbooked && !start.Merit.IsLaterThan(best.Plan.Merit);
        if (!best.IsFinal)
        {
            RepairCommitments();
        }
    }

    public void Anneal(int movesPerImage)
    {
        var plan = best.Plan.Copy();
        new Annealer(parameters.Annealing, responses.Random, control).Run(plan, movesPerImage);
        context.Core.Add(plan);
        responses.Improve(plan, Leftovers with { Within = context.Core.Wide });
        best.Consider(plan);
    }

    /// <summary>A plan that is more overdue than the best could never be taken, however much it scored.</summary>
    private FleetPlan Start(FleetPlan preferred) => (preferred.Merit.IsLaterThan(best.Plan.Merit) ? best.Plan : preferred).Copy();

    /// <summary>This is tried again between auctions, so that a longer search misses fewer health contacts.</summary>
    private void RepairCommitments() => commitments = repair.Improve(commitments, parameters.Repair.MostIdleTries);

    private BestResponse ResponsesAt(BoundSearch bounds, Effort effort) =>
        ResponsesAt(new(effort.BeamWidth, effort.SteeringLevels, new(bounds.ForbidsReturns, 0)));

    private BestResponse ResponsesAt(RoutingEffort effort) => responses with { Planner = context.Planner with { Effort = effort } };

    private void Auction(FleetPlan start, Prices opening, BestResponse bidders, int rounds, Core? core = null)
    {
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(control.Cancel);
        bidders = bidders with { Control = control with { Cancel = closed.Token } };
        var auction = new Auction(start, opening, bidders, parameters.Auction)
        {
            Worths = context.Worth.Of,
            Core = core,
            AntennaStepWorth = core is not null && overbooks ? context.Worth.OfAntennaStep : null,
        };

        // Each round's plan is considered during the next, while bidders wait for each other. If it is good enough, the next is dropped.
        using var plans = auction.Run(rounds).GetEnumerator();
        for (var hasPlan = plans.MoveNext(); hasPlan && !closed.IsCancellationRequested;)
        {
            var (plan, isFilled) = (plans.Current.Plan.Copy(), plans.Current.IsFilled && !bidders.Control.MustStop);
            Parallel.Invoke(problem.Cores, () => Consider(plan, isFilled), () => hasPlan = plans.MoveNext());
            control.Budget?.Checkpoint();
        }

        budgetPrices = auction.BudgetPrices;

        void Consider(FleetPlan plan, bool isFilled)
        {
            best.Consider(plan, isFilled);
            if (best.IsFinal)
            {
                closed.Cancel();
            }
        }
    }
}
