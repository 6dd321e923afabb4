using System.Diagnostics;
using Orbitflow.Solver.Compatibility;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;

namespace Orbitflow.Bench;

/// <summary>
/// The experiment of Cox et al. (2022, Figures 9 and 10): three satellites, imaging only, one MILP on explicit edges for each way of
/// pruning. Slews cost nothing here, so scores differ only by what was pruned.
/// </summary>
internal static class PruningBench
{
    private const double TimeLimitSeconds = 60;

    public static void Run(Workload work)
    {
        if (!work.Has("walker-3"))
        {
            return;
        }

        var mission = work.Read("walker-3") with { Stations = [] };
        var problem = new Problem(new(mission, Workload.GraphsOf(mission), new()), PreviousScheduleReplay.Of);
        work.Header("Pruning", "Longest edge", "Edges", "Score", "Time");
        Measure("none", "any", (_, _, _) => true, hasBackbone: false);
        foreach (var seconds in (int[])[20, 50, 100, 1000, 3000])
        {
            Measure("naive", $"{seconds} s", (_, _, gap) => gap <= seconds, hasBackbone: false);
        }

        foreach (var seconds in (int[])[20, 50, 100])
        {
            Measure("backbone", $"{seconds} s", (_, _, gap) => gap <= seconds, hasBackbone: true);
        }

        Measure("lossless (the default)", "by node", (from, to, _) => to.Step < from.BackboneStep, hasBackbone: true);

        void Measure(string name, string longest, Func<Node, Node, double, bool> keeps, bool hasBackbone)
        {
            var clock = Stopwatch.StartNew();
            var (model, edges) = Build(problem, keeps, hasBackbone);
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(TimeLimitSeconds));
            var outcome = Scip.Solve(model, 0, long.MaxValue, new() { TimeLimit = limit.Token });
            var score = outcome.Values?.Zip(model.Variables, (value, variable) => value * variable.Value).Sum();
            work.Row(name, longest, $"{edges:N0}", outcome.IsFinished ? $"{score:0}" : "unsolved", $"{clock.Elapsed.TotalSeconds:0.0} s");
        }
    }

    /// <summary>With n nodes, node k's place on the backbone is n + k, and the end is 2n. Edges from the start are never pruned.</summary>
    private static (LinearModel Model, int Edges) Build(Problem problem, Func<Node, Node, double, bool> keeps, bool hasBackbone)
    {
        var (model, visits, count) = (new LinearModel(), new List<(int Task, int Edge)>(), 0);
        foreach (var network in problem.Networks)
        {
            var (nodes, edges) = (network.Nodes, new List<(int, int, int)>());
            void Add(int from, int to)
            {
                var task = to < nodes.Length ? nodes[to].Request : Node.None;
                edges.Add((from, to, model.AddBinary(task == Node.None ? 0 : problem.Requests.ImageScores[task])));
                visits.Add((task, edges[^1].Item3));
            }

            for (var from = 0; from < nodes.Length; from++)
            {
                for (var to = from + 1; to < nodes.Length; to++)
                {
                    var isKept = from == 0 || keeps(nodes[from], nodes[to], network.StartSecondsOf(to) - nodes[from].EndSeconds);
                    if (isKept && nodes[from].Request != nodes[to].Request && network.CanSlew(from, to))
                    {
                        Add(from, to);
                    }
                }

                Add(from, nodes.Length + (hasBackbone ? nodes[from].LastNodeBeforeBackbone + 1 : nodes.Length));
                if (hasBackbone && from > 0)
                {
                    Add(nodes.Length + from, from);
                    Add(nodes.Length + from, nodes.Length + from + 1);
                }
            }

            model.AddPath((2 * nodes.Length) + 1, edges);
            count += edges.Count;
        }

        foreach (var target in visits.Where(visit => visit.Task != Node.None).GroupBy(visit => visit.Task, visit => (visit.Edge, 1.0)))
        {
            model.AddAtMost(1, target);
        }

        return (model, count);
    }
}
