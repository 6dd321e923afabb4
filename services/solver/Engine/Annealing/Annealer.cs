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

    /// <summary>A request has a ticket for about each image that it takes. Each move is for a ticket drawn at random.</summary>
    public void Run(FleetPlan plan, int movesPerImage)
    {
        var problem = plan.Problem;
        var tickets = TicketsOf(problem);
        var moves = (long)movesPerImage * Math.Max(tickets.Length, parameters.FewestTickets);
        var hottest = problem.Requests.TypicalScore * parameters.Hottest;
        var movesInPhase = Math.Max(1, parameters.MovesPerImageInPhase * (long)tickets.Length);
        var phases = (int)Math.Clamp(moves / movesInPhase, 1, parameters.MostPhases);
        for (var phase = 0; phase < phases && tickets.Length > 0 && !control.MustStop; phase++)
        {
            double TemperatureAt(double share) => hottest * Math.Pow(parameters.Cooling, (phase + share) / phases);
            var teams = Deal(plan, tickets);
            var drafts = new Draft[teams.Length];
            Parallel.For(0, teams.Length, problem.Cores, n =>
                drafts[n] = Work(plan, teams[n], moves / phases * teams[n].Tickets.Count / tickets.Length, TemperatureAt));
            foreach (var (team, draft) in teams.Zip(drafts))
            {
                var routes = team.Satellites.ConvertAll(satellite => (satellite, Route: draft.TimelineOf(satellite)!.ToRoute()!));
                _ = routes.TrueForAll(each => each.Route is not null) && plan.TryAssign([.. routes]);
            }

            control.Budget?.Spend(WorkPerMove * moves / phases);
            control.Budget?.Checkpoint();
        }
    }

    /// <summary>Each request that has a chance, once for about each image that it takes.</summary>
    private static int[] TicketsOf(Problem problem) =>
    [
        .. Enumerable.Range(0, problem.Requests.Count).SelectMany(index => Enumerable.Repeat(index, problem.Requests[index] switch
        {
            _ when problem.Images.Of(index).Count == 0 => 0,
            StereoRequest stereo => stereo.Views.Length > 0 ? stereo.ViewsWanted : 0,
            AreaRequest area => (int)Math.Clamp(area.Order.Score / problem.Requests.TypicalScore, 1, 10_000),
            PointRequest => 1,
            _ => 0,
        })),
    ];

    private Team[] Deal(FleetPlan plan, int[] tickets)
    {
        var problem = plan.Problem;
        var requestCount = tickets.Distinct().Count();
        var most = Math.Min(problem.Networks.Count / parameters.FewestSatellitesInTeam, requestCount / parameters.FewestRequestsInTeam);
        var count = Math.Clamp(most, 1, parameters.MostTeams);
        Team[] teams = [.. Enumerable.Range(0, count).Select(_ => new Team([], [], random.Next()))];
        int[] teamOf = [.. Enumerable.Range(0, problem.Networks.Count).Select(satellite => satellite % count)];
        random.Shuffle(teamOf);
        foreach (var (satellite, team) in teamOf.Index())
        {
            teams[team].Satellites.Add(satellite);
        }

        var (last, lastTeam) = (Node.None, 0);
        foreach (var request in tickets)
        {
            if (request != last)
            {
                var nodes = problem.Images.Of(request);
                lastTeam = teamOf[plan.Owners[request] >= 0 ? plan.Owners[request]
                    : plan.IsShared(request) ? plan.ImagesOf(problem.Requests[request])[0].Satellite
                    : nodes[random.Next(nodes.Count)].Satellite];
                last = request;
            }

            teams[lastTeam].Tickets.Add(request);
        }

        return teams;
    }

    private Draft Work(FleetPlan plan, Team team, long count, Func<double, double> temperatureAt)
    {
        var luck = new Random(team.Seed);
        var draft = new Draft(plan, team.Satellites, [.. team.Tickets.Distinct()]);
        var moves = new Moves(plan.Problem, draft, luck);
        for (var made = 0L; made < count && !control.MustStop; made += MovesBetweenChecks)
        {
            var temperature = temperatureAt((double)made / count);
            for (var move = 0; move < MovesBetweenChecks; move++)
            {
                var request = plan.Problem.Requests[team.Tickets[luck.Next(team.Tickets.Count)]];
                moves.Try(request, temperature * Math.Log(1 - luck.NextDouble()));
            }
        }

        return draft;
    }

    /// <summary>Satellites, and the requests that only they may serve in this phase.</summary>
    private sealed record Team(List<int> Satellites, List<int> Tickets, int Seed);
}
