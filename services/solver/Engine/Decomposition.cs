using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

internal sealed class Decomposition(SolverRun run, ShadowPrices? earlierPrices)
{
    public (bool IsClosed, ShadowPrices Prices) Solve()
    {
        var prices = new Prices(run.Problem, true);
        run.Worth.SetOpeningPrices(prices);
        if (earlierPrices is not null) { prices.Import(earlierPrices); }
        var search = new PriceSearch(run.Problem, run.Workshop, prices, run.Worth, run.Control);
        var best = run.Incumbent;
        if (Tune.Log) Console.Error.WriteLine($"{run.Control.ElapsedSeconds():F2} nodes {run.Problem.Networks.Sum(n => n.Nodes.Length)} levels {run.Workshop.SteeringScales[0].TopLevel} exact {search.EstimatesAreProofs} ceiling {run.Worth.Ceiling}");
        double step = Tune.F("STEP", 0.2), td = 0, tp = 0;
        search.Strictness = new(Tune.I("DRET", 0) > 0, Tune.I("EXTRA", 0));
        for (var round = 0; round < Tune.I("ROUNDS", 30) && !best.IsWithinGap && !run.Control.MustStop; round++)
        {
            var t0 = run.Control.ElapsedSeconds();
            var low = double.PositiveInfinity;
            for (var n = 0; n < Tune.I("ITER", 20); n++)
            {
                search.Round(best.Plan, step);
                step *= Tune.F("DECAY", 0.98);
                low = Math.Min(low, search.Estimate);
            }

            if (!search.EstimatesAreProofs && Tune.I("PROVE", 256) > 0) { search.Prove(Tune.I("PROVE", 256)); }
            var t1 = run.Control.ElapsedSeconds();
            best.ConsiderBound(search.Bound);
            var text = "";
            for (var k = 0; k < Tune.I("BUILDS", 1); k++)
            {
                var plan = Tune.I("WARM", 0) > 0 ? best.Plan.Copy() : new FleetPlan(run.Problem);
                text = "";
                foreach (var w in (Environment.GetEnvironmentVariable("T_FADE") ?? "1,0.5,0").Split(',').Select(x => double.Parse(x, System.Globalization.CultureInfo.InvariantCulture)))
                {
                    run.Sweeper.Rebuild(plan, new(prices, w));
                    text += $" {plan.Objective:F1}";
                }

                best.Consider(plan);
            }

            var t2 = run.Control.ElapsedSeconds();
            td += t1 - t0; tp += t2 - t1;
            if (Tune.Log) Console.Error.WriteLine($"{t2:F2} (dual {td:F2} primal {tp:F2}) est {low:F1} bound {best.Bound:F1} plan {best.Plan.Objective:F1} late {best.Plan.Merit.OverdueSeconds:F0} gap {100 * (1 - best.Plan.Objective / best.Bound):F3} |{text}");
        }

        return (best.IsWithinGap, prices.Export());
    }
}
