using System.Text.Json;
using Orbitflow.Solver;

namespace Orbitflow.Bench;

/// <summary>Holds the solver to the scores and bounds that are recorded in <c>gate.json</c>.</summary>
internal static class QualityGate
{
    public const int Seeds = 4;
    private const int QuickSeeds = 2;

    /// <summary>Where the seeds agree, a change of rounding can still move a result by about this share.</summary>
    private const double LeastSpreadShare = 0.001;

    private static readonly string[] QuickCases =
        ["day", "tight-battery", "order-book", "areas", "relays", "fixed-relays", "crowded-antennas", "walker-100", "station-down"];

    public static Dictionary<string, Outcome[]> Recorded(Workload work) =>
        JsonSerializer.Deserialize<Dictionary<string, Outcome[]>>(File.ReadAllText(work.GateFile), JsonSerializerOptions.Web)!;

    /// <summary>How far apart the seeds' figures lie.</summary>
    public static double SpreadOf(IEnumerable<double> figures) => Math.Max(figures.Max() - figures.Min(), LeastSpreadShare * figures.Max());

    public static void CheckAll(Workload work) => Check(work, work.GateCases(), Seeds);

    public static void CheckQuickly(Workload work) =>
        Check(work, work.GateCases().Where(each => QuickCases.Contains(each.Name)), QuickSeeds);

    /// <summary>Makes this build's results the ones to hold to.</summary>
    public static void Record(Workload work)
    {
        var recorded = Recorded(work);
        work.Header("Case", "Score", "Spread", "Bound", "Gap");
        foreach (var gateCase in work.GateCases())
        {
            var outcomes = recorded[gateCase.Name] = gateCase.Solve(gateCase.Request(work), Seeds, SolverParameters.Default);
            var (score, bound) = (outcomes.Average(each => each.Score), outcomes.Average(each => each.Bound));
            var spread = SpreadOf(outcomes.Select(each => each.Score));
            work.Row(gateCase.Name, $"{score:N1}", $"{spread / score:0.00%}", $"{bound:N1}", $"{1 - (score / bound):0.00%}");
        }

        var lines = GateCase.All.Where(each => recorded.ContainsKey(each.Name))
            .Select(each => $"  \"{each.Name}\": {JsonSerializer.Serialize(recorded[each.Name], JsonSerializerOptions.Web)}");
        File.WriteAllText(work.GateFile, $"{{\n{string.Join(",\n", lines)}\n}}\n");
    }

    /// <exception cref="GateFailedException">A mean score has fallen, or a mean bound has risen, by more than the spread of
    /// seeds.</exception>
    private static void Check(Workload work, IEnumerable<GateCase> cases, int seeds)
    {
        var recorded = Recorded(work);
        List<string> worse = [];
        work.Header("Case", "Score", "Against the record", "Bound", "Against the record", "Verdict");
        foreach (var gateCase in cases)
        {
            var (now, before) = (gateCase.Solve(gateCase.Request(work), seeds, SolverParameters.Default), recorded[gateCase.Name]);
            var (score, bound) = (now.Average(each => each.Score), now.Average(each => each.Bound));
            var (scoreBefore, boundBefore) = (before[..seeds].Average(each => each.Score), before[..seeds].Average(each => each.Bound));
            var isWorse = scoreBefore - score > SpreadOf(before.Select(each => each.Score))
                || bound - boundBefore > SpreadOf(before.Select(each => each.Bound))
                || now.Min(each => each.MissedContacts) > before.Max(each => each.MissedContacts);
            worse.AddRange(isWorse ? [gateCase.Name] : []);
            var verdict = isWorse ? "WORSE" : "ok";
            work.Row(gateCase.Name, $"{score:N1}", Change(score, scoreBefore), $"{bound:N1}", Change(bound, boundBefore), verdict);
        }

        if (worse.Count > 0)
        {
            throw new GateFailedException($"The solver has become worse on {string.Join(", ", worse)}.");
        }
    }

    public static string Change(double now, double before) => $"{(now / before) - 1:+0.00%;-0.00%;0.00%}";
}

internal sealed class GateFailedException(string message) : Exception(message);
