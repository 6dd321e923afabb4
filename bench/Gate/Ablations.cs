using Orbitflow.Solver;

namespace Orbitflow.Bench;

/// <summary>Switches off each heuristic in turn, and reports what the cases of the quality gate then lose against their record.</summary>
internal static class Ablations
{
    private const int Seeds = 2;

    private static readonly (string Name, string Cases, Func<SolverParameters, SolverParameters> SwitchOff)[] All =
    [
        ("coarse-start", "fine-step radar", all => all with { ManyNodes = int.MaxValue }),
        ("core", "hot-spots fine-step", all => all with
        {
            Core = all.Core with { FirstFullRounds = int.MaxValue },
            Auction = all.Auction with { CoreShare = 0 },
        }),
        ("window-auctions", "large-fleet crowded-antennas", all => all with { Windows = all.Windows with { LeastShareOfBound = 2 } }),
        ("ample-memory", "day fine-step", all => all with { Memory = all.Memory with { AmpleFullShare = 0 } }),
        ("round-down", "small-operator", all => all with { Memory = all.Memory with { FewestLevelsToRoundDown = int.MaxValue } }),
        ("latency-levels", "latency", all => all with { Memory = all.Memory with { LatencyLevels = all.Memory.SteeringLevels } }),
        ("pareto", "fixed-relays", all => all with { Deadlines = all.Deadlines with { MostImagesInShortDeadline = 0 } }),
        ("overbooking", "relays steered", all => all with { Auction = all.Auction with { OverbookingShare = 0 } }),
        ("energy-straying", "tight-battery", all => all with { Pricing = all.Pricing with { EnergyStrayingWeight = 0 } }),
        ("annealing", "order-book areas radar", all => all with { Without = Heuristic.Annealing }),
        ("crossover", "day station-down", all => all with { Without = Heuristic.Crossover }),
        ("health-repair", "one-station crowded-antennas", all => all with { Repair = all.Repair with { MostTries = 0 } }),
        ("branching", "walker-3", all => all with { Branching = all.Branching with { MostPairsOfNodes = 0 } }),
        ("clusters", "no-contacts", all => all with { Milp = all.Milp with { MostSequenceArcsPerNode = 0 } }),
    ];

    public static IEnumerable<string> Names => All.Select(each => each.Name);

    public static void Run(Workload work)
    {
        var recorded = QualityGate.Recorded(work);
        var requests = GateCase.All.ToDictionary(each => each.Name, each => new Lazy<SolveRequest>(() => each.Request(work)));
        work.Header("Heuristic", "Case", "Score without it", "Bound without it", "More missed contacts");
        foreach (var (name, cases, switchOff) in work.Chosen(All, each => each.Name))
        {
            foreach (var gateCase in GateCase.All.Where(each => cases.Split(' ').Contains(each.Name)))
            {
                var request = requests[gateCase.Name].Value;
                var now = gateCase.Solve(request, Seeds, switchOff(SolverParameters.Default));
                var before = recorded[gateCase.Name][..Seeds];
                work.Row(
                    name,
                    gateCase.Name,
                    QualityGate.Change(now.Average(each => each.Score), before.Average(each => each.Score)),
                    QualityGate.Change(now.Average(each => each.Bound), before.Average(each => each.Bound)),
                    $"{now.Average(each => each.MissedContacts) - before.Average(each => each.MissedContacts):0.#}");
            }
        }
    }
}
