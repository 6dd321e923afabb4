using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver;

/// <summary>Every tuned figure of the default solver. Effort is counted, never timed, so that one seed gives one plan.</summary>
internal sealed record SolverParameters
{
    public static SolverParameters Default { get; } = new();

    /// <summary>The heuristics to do without, so that the benchmarks can measure what each is worth.</summary>
    public Heuristic Without { get; init; }

    /// <summary>The labels that a route search keeps. The table's values are so near the truth that few are needed.</summary>
    public int BeamWidth { get; init; } = 3;

    /// <summary>
    /// The images of one step that the first plan looks at. In a dense deck this loses under a per cent, in a third of the time.
    /// </summary>
    public int FirstImagesPerStep { get; init; } = 8;

    /// <summary>Later passes are no longer, so that the gap is still looked at every few seconds.</summary>
    public int MostDoublings { get; init; } = 3;

    /// <summary>After so many idle passes in a row, the search has stalled.</summary>
    public int MostIdlePasses { get; init; } = 3;

    /// <summary>A pass is idle if neither the plan nor the bound closes this share of the gap.</summary>
    public double IdleShareOfGap { get; init; } = 0.002;

    /// <summary>A finer grid is first solved on steps about this long, on which plans lose only a few per cent.</summary>
    public double CoarseStepSeconds { get; init; } = 10;

    /// <summary>Under this many nodes a pass takes a few seconds, and a coarse one would save none of them.</summary>
    public int ManyNodes { get; init; } = 300_000;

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

internal sealed record RepairParameters
{
    /// <summary>
    /// The repair of missed health contacts gives up after so many tries in a row that leave the fleet as overdue as it was.
    /// </summary>
    public int MostIdleTries { get; init; } = 60;

    /// <summary>The same once the plan has its images. Each try then costs several whole route searches.</summary>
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
    /// <summary>Steps of the window model's prices. More lower its bound by under a tenth of a per cent.</summary>
    public int Iterations { get; init; } = 60;

    /// <summary>How far its choices are smoothed in the first step, as a share of the typical score.</summary>
    public double FirstTemperature { get; init; } = 0.05;

    /// <summary>The same in the last step, from which the bound is taken.</summary>
    public double LastTemperature { get; init; } = 0.003;

    /// <summary>The same for the prices that auctions open at. Smoother prices spread the load over more satellites.</summary>
    public double PlanningTemperature { get; init; } = 0.02;

    /// <summary>
    /// The share of a contested antenna's time that real plans can use, since their contacts neither divide nor pack perfectly.
    /// </summary>
    public double AntennaEfficiency { get; init; } = 0.88;

    /// <summary>
    /// A first plan that reaches this share of the window model's bound shows that the model's prices are worth bidding at.
    /// </summary>
    public double LeastShareOfBound { get; init; } = 0.88;
}

internal sealed record CoreParameters
{
    /// <summary>So many rounds of prices look at every node before any looks only at the core.</summary>
    public int FirstFullRounds { get; init; } = 5;

    /// <summary>After that, at most one in so many does. The bound falls as fast as if all did.</summary>
    public int FewestRoundsPerFullRound { get; init; } = 5;

    /// <summary>However small the core, a round on it costs about this many times less than a full one.</summary>
    public int MostRoundsPerFullRound { get; init; } = 15;

    /// <summary>A health contact may begin this often in each pass, which is enough to fit one between others.</summary>
    public double HealthSpacingSeconds { get; init; } = 60;
}

internal sealed record PricingParameters
{
    /// <summary>In the first pass. By the last of them, steps are too short to lower the bound much.</summary>
    public int Stages { get; init; } = 9;

    /// <summary>Enough for the swings of prices to cancel in their average.</summary>
    public int RoundsPerStage { get; init; } = 10;

    /// <summary>Of what a resource is worth: a price can cross its whole range within the first stage.</summary>
    public double FirstStepShare { get; init; } = 0.15;

    /// <summary>From stage to stage. A faster decay strands prices that are still far from their place.</summary>
    public double StepDecay { get; init; } = 0.7;

    /// <summary>Steps from here on mend good prices without scattering them.</summary>
    public int FirstWarmStage { get; init; } = 3;

    /// <summary>A finer grid lets in more images, and so moves prices further than a replan does.</summary>
    public int FirstRefinedStage { get; init; } = 1;

    /// <summary>A rough bound is proven early, so that a run that is cut short has one.</summary>
    public int FirstProvenStage { get; init; } = 1;

    /// <summary>Auctions at earlier prices give plans that are half a per cent worse.</summary>
    public int FirstPlanningStage { get; init; } = 4;

    /// <summary>A contact pays the prices of many steps at once, so each moves slowly.</summary>
    public double AntennaStepFactor { get; init; } = 0.3;

    /// <summary>A health contact is taken or not as a whole, so its demand swings widely.</summary>
    public double HealthStepFactor { get; init; } = 0.3;

    /// <summary>One price bears on every activity of an orbit.</summary>
    public double EnergyStepFactor { get; init; } = 0.5;

    /// <summary>Images and contacts both answer this price, so it overshoots sooner than energy's.</summary>
    public double MemoryStepFactor { get; init; } = 0.3;

    /// <summary>Ample memory is worth next to nothing, which is where its prices start.</summary>
    public double AmpleMemoryStepFactor { get; init; } = 0.04;

    /// <summary>One window's price bears on every image of an orbit.</summary>
    public double DutyStepFactor { get; init; } = 0.5;

    /// <summary>Its prices start at nothing, and where deadlines bind must rise to what an urgent image is worth.</summary>
    public double DeliveryStepFactor { get; init; } = 0.75;

    /// <summary>A view's price stands in for its request's, and moves as fast.</summary>
    public double ViewStepFactor { get; init; } = 1;

    /// <summary>Energy then seems twice as dear to a route that is a quarter of the battery behind, and free to one as far ahead.</summary>
    public double EnergyStrayingWeight { get; init; } = 2;

    /// <summary>Of the link that priced routes hold, a route's first ration. A link that takes too much loses far more than this.</summary>
    public double FirstRationShare { get; init; } = 0.85;

    /// <summary>Of later rations, what follows the present route and not the priced ones, so that routes settle.</summary>
    public double PresentLinkShare { get; init; } = 0.7;
}

/// <summary>How many memory levels a pass may use: so many cells over the whole fleet's nodes, up to a limit.</summary>
internal readonly record struct LevelBudget(long Cells, int MostLevels);

internal sealed record MemoryParameters
{
    /// <summary>Four vectors wide, and within a few tenths of a per cent of the truth.</summary>
    public int SteeringLevels { get; init; } = 32;

    /// <summary>Where waiting costs, coarse levels blur whether a contact empties the recorder, and steer 2% amiss.</summary>
    public int LatencyLevels { get; init; } = 128;

    /// <summary>A steered antenna needs this many times the levels, since what drains is rounded to whole ones.</summary>
    public int DrainingFineness { get; init; } = 2;

    /// <summary>A scale with no rounding is worth this many levels, since every round then proves a bound.</summary>
    public int ExactLevels { get; init; } = 128;

    /// <summary>In one satellite's table, which keeps each thread under half a gigabyte.</summary>
    public int MostTableCells { get; init; } = 1 << 25;

    /// <summary>A recorder that holds this many images loses less by being divisible than by being rounded.</summary>
    public double ImagesForPricedMemory { get; init; } = 60;

    /// <summary>A smaller recorder is counted in levels even if it is seldom full, since one image is much of it.</summary>
    public double AmpleImages { get; init; } = 16;

    /// <summary>Memory is ample if the first plan leaves no room for another image after fewer than this share of its activities.</summary>
    public double AmpleFullShare { get; init; } = 0.025;

    /// <summary>With fewer, rounding adds more to a proof than a price on ample memory does.</summary>
    public int FewestLevelsToCountAmple { get; init; } = 1000;

    /// <summary>An envelope's excess at a cliff does not shrink with the levels, so from here on rounding down may add less.</summary>
    public int FewestLevelsToRoundDown { get; init; } = 2000;

    /// <summary>A few milliseconds a round.</summary>
    public LevelBudget Steering { get; init; } = new(1_000_000, 256);

    /// <summary>Less than a stage.</summary>
    public LevelBudget Proving { get; init; } = new(30_000_000, 4096);

    /// <summary>About as long as an auction.</summary>
    public LevelBudget FinestProving { get; init; } = new(250_000_000, 16_384);
}

internal sealed record DeadlineParameters
{
    /// <summary>If the slowest link carries more within a deadline, a beam finds routes as good as a node-by-node search, sooner.</summary>
    public double MostImagesInShortDeadline { get; init; } = 16;

    /// <summary>Of a deadline or a battery, a unit of burden in place of a beam of one. It shrinks with the root of the width.</summary>
    public double WidestBurdenShare { get; init; } = 0.28;
}

internal sealed record AuctionParameters
{
    /// <summary>Of each auction in turn. Many missions need only a short one, and one long one beats three short.</summary>
    public IReadOnlyList<int> Rounds { get; init; } = [8, 16, 24, 32, 48, 64];

    /// <summary>Before a replan moves any price.</summary>
    public int ReplanRounds { get; init; } = 2;

    /// <summary>As a share of the stake. Small bids find the best owner of each request.</summary>
    public double FirstBid { get; init; } = 0.04;

    /// <summary>Large bids end the swapping, and leave few requests untaken.</summary>
    public double LastBid { get; init; } = 0.5;

    /// <summary>Of a bid. Prices fall faster than they rise, since an untaken request loses its whole score.</summary>
    public double FallShare { get; init; } = 0.45;

    /// <summary>With each round that a request stays untaken, so that a dear one comes down without the rest overshooting.</summary>
    public double FallGrowth { get; init; } = 1.3;

    /// <inheritdoc cref="FallShare"/>
    public double RiseShare { get; init; } = 0.25;

    /// <summary>At a bound's prices most requests gain a satellite nothing, so bidding opens a little lower.</summary>
    public double OpeningShare { get; init; } = 0.95;

    /// <summary>The same for the prices of antennas.</summary>
    public double OpeningAntennaShare { get; init; } = 0.9;

    /// <summary>How far a request's stake follows what it gains a satellite over its price, and not the typical score.</summary>
    public double StakeOfSurplus { get; init; } = 0.5;

    /// <summary>What its price adds to that. Where scores differ a thousandfold, the dearest would otherwise hardly move.</summary>
    public double StakeOfPrice { get; init; } = 0.1;

    /// <summary>Of the rounds, the first so many keep to the core. Were all to, plans would lose a third of a per cent.</summary>
    public double CoreShare { get; init; } = 0.5;

    /// <summary>Of the rounds, the first so many let steered antennas overbook. The rest end that, and fill the room left.</summary>
    public double OverbookingShare { get; init; } = 0.85;

    /// <summary>Of what an antenna's step is worth. This moves only the data that could as well go down at another time.</summary>
    public double FirstSurcharge { get; init; } = 0.002;

    /// <summary>By then few overbooked steps are left.</summary>
    public double LastSurcharge { get; init; } = 0.2;

    /// <summary>A route takes all the link that its images need, so only one that is not offered others' time can give some up.</summary>
    public int RoundsPerOffer { get; init; } = 2;

    /// <summary>Of the prices, in the rounds after the bidding.</summary>
    public IReadOnlyList<double> ClosingShares { get; init; } = [0.5, 0];

    /// <summary>Health contacts are chosen afresh this often, at the cost of a second route search.</summary>
    public int RoundsPerHealthChoice { get; init; } = 4;

    /// <summary>From here on a round of prices takes seconds, so all the auctions at the window model's prices come first.</summary>
    public int NodesTooManyToPrice { get; init; } = 2_000_000;

    /// <summary>The rounds of each auction that opens at the window model's prices.</summary>
    public IReadOnlyList<int> WindowRounds { get; init; } = [8, 20, 32, 48];
}

internal sealed record AnnealingParameters
{
    /// <summary>At first: about as long as an auction.</summary>
    public int MovesPerTicket { get; init; } = 200;

    /// <summary>Beyond this a longer run gains less than a second one.</summary>
    public int MostMovesPerTicket { get; init; } = 3200;

    /// <summary>A mission with few requests is annealed as if it had this many, since moves are cheap there.</summary>
    public int FewestTickets { get; init; } = 1000;

    /// <summary>As a share of the typical score. Any hotter undoes what the prices put right.</summary>
    public double Hottest { get; init; } = 0.02;

    /// <summary>The last temperature over the first. By then nothing worse is accepted.</summary>
    public double Cooling { get; init; } = 0.1;

    /// <summary>Teams are dealt again this often, which takes far less time than the moves.</summary>
    public int MovesPerTicketInSpell { get; init; } = 50;

    /// <inheritdoc cref="MovesPerTicketInSpell"/>
    public int MostSpells { get; init; } = 100;

    /// <summary>A smaller team has too few others to trade with.</summary>
    public int FewestSatellitesInTeam { get; init; } = 6;

    /// <inheritdoc cref="FewestSatellitesInTeam"/>
    public int FewestRequestsInTeam { get; init; } = 100;

    /// <summary>The plan depends on the number of teams, so it does not follow the number of cores.</summary>
    public int MostTeams { get; init; } = 2;
}

internal sealed record BranchingParameters
{
    /// <summary>Over the fleet. Each pair may be a slew, and with this many a branch takes a few milliseconds.</summary>
    public double MostPairsOfNodes { get; init; } = 4e6;

    /// <inheritdoc cref="MostPairsOfNodes"/>
    public int MostLevels { get; init; } = 128;

    /// <summary>Doubles with each pass. A tree that is much larger seldom ends.</summary>
    public int Branches { get; init; } = 500;

    /// <summary>A price under this share of the gap is dropped, since settling it would double the tree for next to nothing.</summary>
    public double LeastPriceShareOfGap { get; init; } = 0.1;
}

internal sealed record MilpParameters
{
    /// <summary>In the first pass. SCIP solves a problem of this many nodes in about a second.</summary>
    public int MostNodesForWhole { get; init; } = 300;

    /// <summary>A limit on SCIP's tree, in place of one on its time.</summary>
    public int BranchingNodes { get; init; } = 50;

    /// <summary>The same for a cluster, whose nodes are far cheaper.</summary>
    public int ClusterBranchingNodes { get; init; } = 2000;

    /// <summary>Where targets are so dense that sequences need more arcs than this, clusters are too large to solve.</summary>
    public int MostSequenceArcsPerNode { get; init; } = 20;
}
