using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver;

/// <summary>
/// The tuned figures that steer the default solver's search. One that a single class uses is a constant there. Effort is counted,
/// never timed, so that one seed gives one plan.
/// </summary>
internal sealed record SolverParameters
{
    public static SolverParameters Default { get; } = new();

    /// <summary>The heuristics to do without, so that the benchmarks can measure what each is worth.</summary>
    public Heuristic Without { get; init; }

    /// <summary>The labels that a route search keeps at once. Few are needed, because the cost-to-go table is near the truth.</summary>
    public int BeamWidth { get; init; } = 3;

    /// <summary>
    /// How many images of each step the early plans look at. In a dense deck this loses under 1%, in a third of the time.
    /// </summary>
    public int FirstImagesPerStep { get; init; } = 8;

    /// <summary>
    /// How often the effort of an iteration doubles. It then stays level, so that the gap is still looked at every few seconds.
    /// </summary>
    public int MostDoublings { get; init; } = 3;

    /// <summary>The search has stalled after this many idle iterations in a row.</summary>
    public int MostIdleIterations { get; init; } = 3;

    /// <summary>An iteration is idle if neither the plan nor the bound closes this share of the gap.</summary>
    public double IdleShareOfGap { get; init; } = 0.002;

    /// <summary>A finer grid is first solved on steps about this long, on which plans lose only a few per cent.</summary>
    public double CoarseStepSeconds { get; init; } = 10;

    /// <summary>A problem with fewer nodes gets no coarse start, because its own iterations take only seconds.</summary>
    public int ManyNodes { get; init; } = 300_000;

    /// <summary>With a lookahead, the probability that one pass after the horizon serves its order.</summary>
    public double SuccessPerLaterPass { get; init; } = 0.4;

    public PromiseParameters Promises { get; init; } = new();
    public RepairParameters Repair { get; init; } = new();
    public WindowParameters Windows { get; init; } = new();
    public PricingParameters Pricing { get; init; } = new();
    public CoreParameters Core { get; init; } = new();
    public MemoryParameters Memory { get; init; } = new();
    public DeadlineParameters Deadlines { get; init; } = new();
    public AuctionParameters Auction { get; init; } = new();
    public AnnealingParameters Annealing { get; init; } = new();
    public BranchingParameters Branching { get; init; } = new();
    public MilpParameters Milp { get; init; } = new();

    public bool Uses(Heuristic heuristic) => !Without.HasFlag(heuristic);
}

internal sealed record PromiseParameters
{
    /// <summary>How many of a promise's options are tried in the routes as they stand.</summary>
    public int QuickOptions { get; init; } = 200;

    /// <summary>How many are then tried with a search for other contacts, and how many by moving other promises.</summary>
    public int SearchedOptions { get; init; } = 8;

    /// <summary>The same for a promise that was already made, since breaking one is worse than refusing one.</summary>
    public int SearchedOptionsOnceMade { get; init; } = 48;

    /// <summary>The same for one that is moved to make room.</summary>
    public int SearchedOptionsInChain { get; init; } = 2;

    /// <summary>The route searches that orders not yet promised share, so that a crowd of them cannot hold up a plan.</summary>
    public int SpareSearches { get; init; } = 60;

    /// <summary>What each new one adds to those. One that has waited adds a single search.</summary>
    public int SearchesPerOrder { get; init; } = 4;

    /// <summary>How many promises may move for one, and how often a moved one may move others in its turn.</summary>
    public int MostMovesInChain { get; init; } = 2;

    /// <summary>The MILP arranges the pins and promises only if they have this few options in all.</summary>
    public int MostOptionsInMilp { get; init; } = 1500;

    /// <summary>For how many new promises of one plan it is asked.</summary>
    public int MostMilpTries { get; init; } = 8;
}

internal sealed record RepairParameters
{
    /// <summary>
    /// The repair of missed health contacts gives up after so many tries in a row that leave the fleet as overdue as it was.
    /// </summary>
    public int MostIdleTries { get; init; } = 60;

    /// <summary>
    /// The limit on idle tries once the plan has its images. It is low, because each try then costs several route searches.
    /// </summary>
    public int MostIdleTriesWithImages { get; init; } = 8;

    /// <summary>
    /// The most tries before each auction, so that a fleet with far too few antennas still has time to choose its images.
    /// </summary>
    public int MostTries { get; init; } = 400;

    /// <summary>The most satellites that give way to a late one in one try.</summary>
    public int MostRivals { get; init; } = 4;
}

internal sealed record WindowParameters
{
    /// <summary>The gradient steps that the window model's prices take. More would lower its bound by under 0.1%.</summary>
    public int Iterations { get; init; } = 60;

    /// <summary>How far its choices are smoothed in the first step, as a share of the typical score.</summary>
    public double FirstTemperature { get; init; } = 0.05;

    /// <summary>The smoothing in the last step, from which the bound is taken.</summary>
    public double LastTemperature { get; init; } = 0.003;

    /// <summary>The smoothing of the prices that auctions open at. Smoother prices spread the load over more satellites.</summary>
    public double PlanningTemperature { get; init; } = 0.02;

    /// <summary>
    /// The share of a contested antenna's time that real plans can use, since their contacts neither divide nor pack perfectly.
    /// </summary>
    public double AntennaEfficiency { get; init; } = 0.88;

    /// <summary>
    /// A first plan that reaches this share of the window model's bound shows that the model's prices are worth bidding at.
    /// </summary>
    public double LeastShareOfBound { get; init; } = 0.88;

    /// <summary>The model's bound is seldom this near the best plan, so longer auctions at its prices cannot reach a smaller gap.</summary>
    public double LeastGapOfBound { get; init; } = 0.0075;
}

internal sealed record CoreParameters
{
    /// <summary>So many rounds of prices look at every node before any looks only at the core.</summary>
    public int FirstFullRounds { get; init; } = 5;

    /// <summary>After the first rounds, at most one in this many looks at every node. The bound falls as fast as if all did.</summary>
    public int FewestRoundsPerFullRound { get; init; } = 5;

    /// <summary>
    /// At least one round in this many looks at every node. However small the core, a round on it saves no more than that.
    /// </summary>
    public int MostRoundsPerFullRound { get; init; } = 15;

    /// <summary>The spacing of the health contacts that the core offers in a pass. It is enough to fit one between others.</summary>
    public double HealthSpacingSeconds { get; init; } = 60;
}

internal sealed record PricingParameters
{
    /// <summary>
    /// The stages of subgradient steps in the first iteration. By the last, the steps are too short to lower the bound much.
    /// </summary>
    public int Stages { get; init; } = 9;

    /// <summary>The rounds in a stage. There are enough for the swings of the prices to cancel in their average.</summary>
    public int RoundsPerStage { get; init; } = 10;

    /// <summary>
    /// The first step, as a share of what a resource is worth. A price can then cross its whole range in the first stage.
    /// </summary>
    public double FirstStepShare { get; init; } = 0.15;

    /// <summary>
    /// What the step is multiplied by from stage to stage. A faster decay strands prices that are still far from their place.
    /// </summary>
    public double StepDecay { get; init; } = 0.7;

    /// <summary>The stage at which good prices resume. Its steps are short enough to mend them without scattering them.</summary>
    public int FirstWarmStage { get; init; } = 3;

    /// <summary>
    /// The stage at which the prices of a coarse grid resume. It is early, because a finer grid lets in many more images.
    /// </summary>
    public int FirstRefinedStage { get; init; } = 1;

    /// <summary>The stage after which a rough bound is proven, so that a run that is cut short has one.</summary>
    public int FirstProvenStage { get; init; } = 1;

    /// <summary>The first stage that is followed by an auction. Auctions at earlier prices give plans that are 0.5% worse.</summary>
    public int FirstPlanningStage { get; init; } = 4;

    /// <summary>Scales the step of an antenna's prices. Each moves slowly, because a contact pays many of them at once.</summary>
    public double AntennaStepFactor { get; init; } = 0.3;

    /// <summary>Scales the step of health prices. A health contact is taken or not as a whole, so its demand swings widely.</summary>
    public double HealthStepFactor { get; init; } = 0.3;

    /// <summary>Scales the step of energy prices. It is under 1, because one price bears on every activity of an orbit.</summary>
    public double EnergyStepFactor { get; init; } = 0.5;

    /// <summary>
    /// Scales the step of memory prices. Images and contacts both answer them, so they overshoot sooner than those of energy.
    /// </summary>
    public double MemoryStepFactor { get; init; } = 0.3;

    /// <summary>Scales the step of prices on ample memory. That is worth next to nothing, which is where its prices start.</summary>
    public double AmpleMemoryStepFactor { get; init; } = 0.04;

    /// <summary>Scales the step of duty prices. It is under 1, because one window's price bears on every image of an orbit.</summary>
    public double DutyStepFactor { get; init; } = 0.5;

    /// <summary>Scales the step of deadline prices. They start at zero, and may have to rise to what an urgent image is worth.</summary>
    public double DeliveryStepFactor { get; init; } = 0.75;

    /// <summary>
    /// Scales the step of a day's price on money. That moves by a share of itself, since no figure of the mission gives its size.
    /// </summary>
    public double BudgetStepFactor { get; init; } = 1;

    /// <summary>Scales the step of a stereo view's price. That stands in for its request's price, and so moves as fast.</summary>
    public double ViewStepFactor { get; init; } = 1;

    /// <summary>
    /// Weighs the penalty on a route whose charge strays from that of the priced routes. At 2, energy seems twice as dear to a route that
    /// is a quarter of the battery behind.
    /// </summary>
    public double EnergyStrayingWeight { get; init; } = 2;

    /// <summary>
    /// A route's first ration of link time, as a share of what the priced routes hold. Too much link costs more than too little.
    /// </summary>
    public double FirstRationShare { get; init; } = 0.85;

    /// <summary>The share of later rations that follows the present route and not the priced ones, so that routes settle.</summary>
    public double PresentLinkShare { get; init; } = 0.7;
}

/// <summary>How many memory levels an iteration may use: so many cells over the whole fleet's nodes, up to a limit.</summary>
internal readonly record struct LevelBudget(long Cells, int MostLevels);

internal sealed record MemoryParameters
{
    /// <summary>
    /// The memory levels of a table that steers prices and routes. They fill four vector registers, and err by a few tenths of 1%.
    /// </summary>
    public int SteeringLevels { get; init; } = 32;

    /// <summary>
    /// The steering levels where waiting costs. Coarser ones blur whether a contact empties the recorder, and steer 2% amiss.
    /// </summary>
    public int LatencyLevels { get; init; } = 128;

    /// <summary>A steered antenna needs this many times the levels, since what drains is rounded to whole ones.</summary>
    public int DrainingFineness { get; init; } = 2;

    /// <summary>
    /// The most levels that a scale with no rounding may have. It is worth that many, since every round then proves a bound.
    /// </summary>
    public int ExactLevels { get; init; } = 128;

    /// <summary>The most cells in one satellite's table, which keeps each thread under half a gigabyte.</summary>
    public int MostTableCells { get; init; } = 1 << 25;

    /// <summary>A recorder that holds this many images loses less by being divisible than by being rounded.</summary>
    public double ImagesForPricedMemory { get; init; } = 60;

    /// <summary>A smaller recorder is counted in levels even if it is seldom full, since one image is much of it.</summary>
    public double AmpleImages { get; init; } = 16;

    /// <summary>Memory is ample if the first plan leaves no room for another image after fewer than this share of its activities.</summary>
    public double AmpleFullShare { get; init; } = 0.025;

    /// <summary>Ample memory is counted only on this many levels. On fewer, rounding adds more to a proof than a price does.</summary>
    public int FewestLevelsToCountAmple { get; init; } = 1000;

    /// <summary>
    /// From this many levels on, a proof also tries rounding images down, since an envelope's excess at a cliff does not shrink.
    /// </summary>
    public int FewestLevelsToRoundDown { get; init; } = 2000;

    /// <summary>The levels for rounds of prices, so that a round takes a few milliseconds.</summary>
    public LevelBudget Steering { get; init; } = new(1_000_000, 256);

    /// <summary>The levels for a proof, so that it takes less time than a stage.</summary>
    public LevelBudget Proving { get; init; } = new(30_000_000, 4096);

    /// <summary>The levels for a last, fine proof, which takes about as long as an auction.</summary>
    public LevelBudget FinestProving { get; init; } = new(250_000_000, 16_384);
}

internal sealed record DeadlineParameters
{
    /// <summary>
    /// A deadline is short if the slowest link carries fewer images within it. For longer ones, a beam does as well as Pareto dominance.
    /// </summary>
    public double MostImagesInShortDeadline { get; init; } = 16;

    /// <summary>
    /// Labels count as equal if they differ by less than this share of a deadline or a battery. It shrinks with the root of the beam width.
    /// </summary>
    public double WidestUsageShare { get; init; } = 0.28;
}

internal sealed record AuctionParameters
{
    /// <summary>
    /// The rounds of each auction in turn. Many missions need only a short auction, and one long one beats three short ones.
    /// </summary>
    public IReadOnlyList<int> Rounds { get; init; } = [8, 16, 24, 32, 48, 64];

    /// <summary>The first round's bid, as a share of a request's stake. Small bids find the best owner of each request.</summary>
    public double FirstBid { get; init; } = 0.04;

    /// <summary>The last round's bid. Large bids end the swapping, and leave few requests untaken.</summary>
    public double LastBid { get; init; } = 0.5;

    /// <summary>
    /// How far an untaken request's price falls, as a share of a bid. It falls faster than it rises, since its whole score is at stake.
    /// </summary>
    public double FallShare { get; init; } = 0.45;

    /// <summary>
    /// The fall grows by this factor with each round that a request stays untaken, so that a dear one comes down in time.
    /// </summary>
    public double FallGrowth { get; init; } = 1.3;

    /// <summary>How far a request's price rises when it changes hands, as a share of a bid.</summary>
    public double RiseShare { get; init; } = 0.25;

    /// <summary>
    /// The share of a bound's request prices that bidding opens at. At the full prices most requests gain a satellite nothing.
    /// </summary>
    public double OpeningShare { get; init; } = 0.95;

    /// <summary>The share of a bound's antenna prices that bidding opens at.</summary>
    public double OpeningAntennaShare { get; init; } = 0.9;

    /// <summary>How far a request's stake follows what it gains a satellite over its price, and not the typical score.</summary>
    public double StakeOfSurplus { get; init; } = 0.5;

    /// <summary>
    /// The share of a request's price that is added to its stake. Where scores differ a thousandfold, the dearest would otherwise hardly
    /// move.
    /// </summary>
    public double StakeOfPrice { get; init; } = 0.1;

    /// <summary>The share of the rounds that keep to the core. If all did, plans would lose 0.3%.</summary>
    public double CoreShare { get; init; } = 0.5;

    /// <summary>
    /// The share of the rounds in which steered antennas may be overbooked. The rest end that, and fill the room that is left.
    /// </summary>
    public double OverbookingShare { get; init; } = 0.85;

    /// <summary>
    /// The first surcharge on an overbooked antenna step, as a share of its value. It moves only data that could as well go down later.
    /// </summary>
    public double FirstSurcharge { get; init; } = 0.002;

    /// <summary>
    /// The final surcharge on an overbooked antenna step. It can be high, because few conflicts remain by the last round.
    /// </summary>
    public double LastSurcharge { get; init; } = 0.2;

    /// <summary>
    /// A route is offered others' link time once in this many rounds. It takes all that it needs, so it gives some up only in the others.
    /// </summary>
    public int RoundsPerOffer { get; init; } = 2;

    /// <summary>
    /// The share by which a day's price on money falls after a round that leaves room for another contact, and rises after any other.
    /// </summary>
    public double BudgetPriceStep { get; init; } = 0.04;

    /// <summary>The same for a quota. It is smaller, since many orders are worth nearly the same as the last that fits.</summary>
    public double QuotaPriceStep { get; init; } = 0.02;

    /// <summary>The shares of the prices in the rounds after the bidding, in which satellites take what is left.</summary>
    public IReadOnlyList<double> ClosingShares { get; init; } = [0.5, 0];

    /// <summary>Health contacts are chosen afresh this often, at the cost of a second route search.</summary>
    public int RoundsPerHealthChoice { get; init; } = 4;

    /// <summary>
    /// From this many nodes on, a round of prices takes seconds, so all the auctions at the window model's prices come first.
    /// </summary>
    public int NodesTooManyToPrice { get; init; } = 2_000_000;

    /// <summary>The rounds of each auction that opens at the window model's prices.</summary>
    public IReadOnlyList<int> WindowRounds { get; init; } = [8, 20, 32, 48];
}

internal sealed record AnnealingParameters
{
    /// <summary>The moves for each wanted image in the first run, which then takes about as long as an auction.</summary>
    public int MovesPerImage { get; init; } = 200;

    /// <summary>The most moves for each wanted image. Beyond this, a longer run gains less than a second run.</summary>
    public int MostMovesPerImage { get; init; } = 3200;

    /// <summary>A mission with few requests is annealed as if it had this many, since moves are cheap there.</summary>
    public int FewestImages { get; init; } = 1000;

    /// <summary>The first temperature, as a share of the typical score. Any hotter undoes what the prices put right.</summary>
    public double Hottest { get; init; } = 0.02;

    /// <summary>The last temperature as a share of the first. At that, no worse plan is accepted.</summary>
    public double Cooling { get; init; } = 0.1;

    /// <summary>
    /// The satellites are dealt into new teams after this many moves for each image. That takes far less time than the moves.
    /// </summary>
    public int MovesPerImageInPhase { get; init; } = 50;

    /// <summary>The most times that the satellites are dealt into teams in one run.</summary>
    public int MostPhases { get; init; } = 100;

    /// <summary>The smallest team. In a smaller one a satellite has too few others to trade with.</summary>
    public int FewestSatellitesInTeam { get; init; } = 6;

    /// <summary>The fewest requests that are worth a team of their own.</summary>
    public int FewestRequestsInTeam { get; init; } = 100;

    /// <summary>The teams that anneal side by side. The plan depends on this number, so it does not follow the number of cores.</summary>
    public int MostTeams { get; init; } = 2;
}

internal sealed record BranchingParameters
{
    /// <summary>The most pairs of nodes, over the fleet, for branch and bound. With this many a branch takes a few milliseconds.</summary>
    public double MostPairsOfNodes { get; init; } = 4e6;

    /// <summary>The most memory levels that branch and bound counts exactly.</summary>
    public int MostLevels { get; init; } = 128;

    /// <summary>The branches to explore, which doubles with each iteration. A tree that is much larger seldom ends.</summary>
    public int Branches { get; init; } = 500;

    /// <summary>A price under this share of the gap is dropped, since settling it would double the tree for next to nothing.</summary>
    public double LeastPriceShareOfGap { get; init; } = 0.1;
}

internal sealed record MilpParameters
{
    /// <summary>
    /// The largest problem that the first iteration gives to SCIP whole. It solves one of this many nodes in about a second.
    /// </summary>
    public int MostNodesForWhole { get; init; } = 300;

    /// <summary>The most nodes of SCIP's tree. This stands in for a time limit, so that results repeat.</summary>
    public int BranchingNodes { get; init; } = 50;

    /// <summary>The most nodes of SCIP's tree for one cluster, whose nodes are far cheaper.</summary>
    public int ClusterBranchingNodes { get; init; } = 2000;

    /// <summary>Where targets are so dense that sequences need more arcs than this, clusters are too large to solve.</summary>
    public int MostSequenceArcsPerNode { get; init; } = 20;
}
