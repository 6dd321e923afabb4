using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Annealing;

/// <summary>
/// Simulated annealing on a plan's images, with its contacts fixed (Kirkpatrick, Gelatt and Vecchi 1983). It does what one satellite's
/// best response cannot: it trades images between satellites, makes stereo sets across them, and fits sweeps to each other.
/// In each phase the fleet is dealt into teams that work apart, whatever the number of threads.
/// </summary>
internal sealed class Annealer(AnnealingParameters parameters, Random random, SolveControl control)
{
    private const int MovesBetweenChecks = 1024;
    private const long WorkPerMove = 400;

    /// <summary>Each move is for a request drawn at random, with a chance in proportion to the images that it usually takes.</summary>
    public void Run(FleetPlan plan, int movesPerImage)
    {
        var problem = plan.Problem;
        int[] wantedImages =
        [
            .. problem.Requests.All.Where(request => problem.Images.Of(request.Index).Count > 0)
                .SelectMany(request => Enumerable.Repeat(request.Index, request.UsualImages(problem.Requests.TypicalScore))),
        ];
        var moves = (long)movesPerImage * Math.Max(wantedImages.Length, parameters.FewestImages);
        var hottest = problem.Requests.TypicalScore * parameters.Hottest;
        var movesInPhase = Math.Max(1, parameters.MovesPerImageInPhase * (long)wantedImages.Length);
        var phases = (int)Math.Clamp(moves / movesInPhase, 1, parameters.MostPhases);
        for (var phase = 0; phase < phases && wantedImages.Length > 0 && !control.MustStop; phase++)
        {
            double TemperatureAt(double share) => hottest * Math.Pow(parameters.Cooling, (phase + share) / phases);
            var teams = Deal(plan, wantedImages);
            var drafts = new Draft[teams.Length];
            Parallel.For(0, teams.Length, problem.Cores, n =>
                drafts[n] = Work(plan, teams[n], moves / phases * teams[n].WantedImages.Count / wantedImages.Length, TemperatureAt));
            foreach (var (team, draft) in teams.Zip(drafts))
            {
                var routes = team.Satellites.ConvertAll(satellite => (satellite, Route: draft.TimelineOf(satellite)!.ToRoute()!));
                _ = routes.TrueForAll(each => each.Route is not null) && plan.TryAssign([.. routes]);
            }

            control.Budget?.Spend(WorkPerMove * moves / phases);
            control.Budget?.Checkpoint();
        }
    }

    private Team[] Deal(FleetPlan plan, int[] wantedImages)
    {
        var problem = plan.Problem;
        var requestCount = wantedImages.Distinct().Count();
        var most = Math.Min(problem.Networks.Count / parameters.FewestSatellitesInTeam, requestCount / parameters.FewestRequestsInTeam);
        var count = Math.Clamp(most, 1, parameters.MostTeams);
        int[] QuotaShareOf(int team) => Array.ConvertAll(plan.QuotaLeft, left => (left + team) / count);
        Team[] teams = [.. Enumerable.Range(0, count).Select(team => new Team([], [], random.Next(), QuotaShareOf(team)))];
        int[] teamOf = [.. Enumerable.Range(0, problem.Networks.Count).Select(satellite => satellite % count)];
        random.Shuffle(teamOf);
        foreach (var (satellite, team) in teamOf.Index())
        {
            teams[team].Satellites.Add(satellite);
        }

        var (last, lastTeam) = (Node.None, 0);
        foreach (var request in wantedImages)
        {
            if (request != last)
            {
                var nodes = problem.Images.Of(request);
                lastTeam = teamOf[plan.Owners[request] >= 0 ? plan.Owners[request]
                    : plan.IsShared(request) ? plan.ImagesOf(problem.Requests[request])[0].Satellite
                    : nodes[random.Next(nodes.Count)].Satellite];
                last = request;
            }

            teams[lastTeam].WantedImages.Add(request);
        }

        return teams;
    }

    private Draft Work(FleetPlan plan, Team team, long count, Func<double, double> temperatureAt)
    {
        var luck = new Random(team.Seed);
        var draft = new Draft(plan, team.Satellites, [.. team.WantedImages.Distinct()], team.QuotaLeft);
        var moves = new Moves(plan.Problem, draft, luck);
        for (var made = 0L; made < count && !control.MustStop; made += MovesBetweenChecks)
        {
            var temperature = temperatureAt((double)made / count);
            for (var move = 0; move < MovesBetweenChecks; move++)
            {
                var request = plan.Problem.Requests[team.WantedImages[luck.Next(team.WantedImages.Count)]];
                moves.Try(request, temperature * Math.Log(1 - luck.NextDouble()));
            }
        }

        return draft;
    }

    /// <summary>Satellites, and the requests that only they may serve in this phase.</summary>
    private sealed record Team(List<int> Satellites, List<int> WantedImages, int Seed, int[] QuotaLeft);
}
