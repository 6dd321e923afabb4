using System.Collections.Concurrent;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Solver;

namespace Orbitflow.Bench;

/// <summary>What one seed's plan scores, the bound that comes with it, and how many health contacts it misses.</summary>
internal readonly record struct Outcome(double Score, double Bound, int MissedContacts);

/// <summary>One problem of the quality gate. It is solved at a counted effort, so a result depends only on the code and the seed.</summary>
/// <param name="Name">Its row in the tables.</param>
/// <param name="Work">The effort of each solve, in the units of a <see cref="WorkBudget"/>.</param>
/// <param name="Request">Builds it.</param>
internal sealed record GateCase(string Name, long Work, Func<Workload, SolveRequest> Request)
{
    private const long UsualWork = 2_500_000_000;
    private const long ReplanWork = 800_000_000;

    /// <summary>With the usual work these would end before their first plan at good prices.</summary>
    private static readonly string[] SlowKinds = ["tight-battery", "steered-battery", "relays", "fixed-relays"];

    public static IReadOnlyList<GateCase> All { get; } =
    [
        .. from kind in MissionKinds.All
           let effort = SlowKinds.Contains(kind.Key) ? 3 * UsualWork : UsualWork
           select new GateCase(kind.Key, effort, work => FirstPlan(kind.Value(work.Read("day")))),
        .. from name in (string[])["walker-3", "walker-12", "walker-100"] select new GateCase(
            name, UsualWork / 2, work => FirstPlan(work.Read(name))),
        new("station-down", ReplanWork, work => AfterOutage(work.Read("day"))),
        new("large-station-down", UsualWork, work => AfterOutage(MissionKinds.All["large-fleet"](work.Read("day")))),
    ];

    /// <summary>Solves it once for each seed, a seed to a core. Every plan must pass the checker.</summary>
    public Outcome[] Solve(SolveRequest request, int seeds, SolverParameters parameters) =>
    [
        .. Partitioner.Create(Enumerable.Range(0, seeds).ToArray(), loadBalance: true).AsParallel().AsOrdered().Select(seed =>
        {
            var plan = SolverEngine.Solve(
                request with { Settings = new() { Gap = 0, Seed = seed, Threads = 1 } }, parameters, new() { Budget = new(Work) });
            var check = ScheduleChecker.WithClaims(ScheduleChecker.Check(request.Mission, plan.Activities), plan.Objective, plan.Bound);
            return check.Passed
                ? new Outcome(Math.Round(plan.Objective, 1), Math.Round(plan.Bound!.Value, 1), check.MissedContacts.Count)
                : throw new InvalidOperationException($"{Name}, seed {seed}, breaks a rule: {check.Violations[0]}");
        }),
    ];

    private static SolveRequest FirstPlan(Mission mission) => new(mission, Workload.GraphsOf(mission), new());

    /// <summary>The replan when the mission's first station goes down, a quarter of the way through.</summary>
    private static SolveRequest AfterOutage(Mission mission)
    {
        var first = FirstPlan(mission);
        var plan = SolverEngine.Solve(first, new() { Budget = new(UsualWork) });
        var clock = mission.Horizon.At(mission.Horizon.DurationSeconds / 4);
        return first with
        {
            Mission = mission with { Stations = [mission.Stations[0] with { Outages = [new(clock)] }, .. mission.Stations.Skip(1)] },
            Previous = new() { Mission = mission.Id, Objective = plan.Objective, Activities = plan.Activities },
            PreviousPrices = plan.Prices,
            FrozenUntil = clock.AddSeconds(mission.Planning.FreezeSeconds),
        };
    }
}
