using System.CommandLine;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Flight;
using Orbitflow.Publisher;

namespace Orbitflow.Cli.Review;

internal static class ExplainCommand
{
    public static Command Create()
    {
        var choice = new RunChoice();
        var target = new Argument<string?>("TARGET")
        {
            Description = "A target's id or name. Leave it out to ask about the fleet.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var explain = new CliCommand(
            "explain",
            "Show one target's windows, what won each and what score would get it in; or, with no target, what limits the fleet.",
            "orbitflow explain out T0007",
            "orbitflow explain out") { target };
        choice.AddTo(explain);
        explain.SetAction(command => choice.WithRunAsync(command, async audit =>
        {
            if (command.GetValue(target) is { } id)
            {
                var explanation = await audit.ExplainAsync(id);
                command.Print(explanation, output => DescribeTarget(output, explanation));
            }
            else
            {
                var summary = ScheduleSummary.Of(await audit.MissionAsync(), await audit.ScheduleAsync());
                var stations = (await audit.LimitsAsync(new(Limit: Paging.MaxLimit))).Items;
                var days = (await audit.BudgetAsync(new(Limit: Paging.MaxLimit))).Items;
                command.Print(new { summary.Unscheduled, Stations = stations, Budget = days.Count > 0 ? days : null }, output =>
                {
                    DescribeFleet(output, summary, stations);
                    DescribeCosts(output, stations, days);
                });
            }

            return ExitCode.Success;
        }));
        return explain;
    }

    private static void DescribeTarget(TextWriter output, TargetExplanation target)
    {
        var who = $"{target.Target}{(target.Name is null ? "" : $" ({target.Name})")}, score {target.Score},";
        string[][] lines = target switch
        {
            { Images: { } images } => [[$"{who} is scheduled:"], .. images.Select(image => new[] { $"  {Fate(image)}." })],
            { Image: { } image } => [[$"{who} is scheduled: {Fate(image)}."]],
            { Status: { } status } =>
                [[$"{who} is {StatusNames.Of(status)}{(target.Reason is { } why ? $": {why}" : "")}."], [target.Detail ?? ""]],
            _ => [[$"{who} is left out: {target.Reason}."], [target.Detail!], [ScoreAdvice(target)]],
        };
        lines = [.. lines, .. (target.Coverage ?? []).Select(each => new[] { CoverageText(each) })];
        lines = target.Guarantee is { } guarantee ? [.. lines, [$"Its guarantee is {StatusNames.Of(guarantee)}."]] : lines;
        TextTable.Write(output, lines);
        if (target.Windows.Count == 0)
        {
            return;
        }

        output.WriteLine();
        TextTable.Write(output, target.Windows
            .Select(window => new[]
            {
                window.Satellite,
                OrbitflowJson.FormatTime(window.Start.AddMilliseconds(-window.Start.Millisecond)),
                $"{(window.End - window.Start).TotalSeconds:0} s",
                window.Outcome,
                $"{window.ScoreToGetIn:0.##}",
                string.Join(", ", window.WonBy.Select(winner => $"{winner.Target ?? $"contact with {winner.Station}"} ({winner.Id})")),
            })
            .Prepend(["Satellite", "Opens", "Lasts", "Outcome", "Score needed", "Won by"]));
    }

    private static string Fate(Activity image) => image.DeliveredAt is { } delivered
        ? $"{image.Describe()}, delivered at {OrbitflowJson.FormatTime(delivered)}"
        : $"{image.Describe()}, still on board at the end";

    private static string CoverageText(AreaCoverage coverage) => coverage.PeriodStart is { } start
        ? $"{coverage.Share:0.0%} of it is covered in the period from {OrbitflowJson.FormatTime(start)}."
        : $"{coverage.Share:0.0%} of it is covered.";

    private static string ScoreAdvice(TargetExplanation target) => target.ScoreToGetIn switch
    {
        null when ReasonCode.IsWantOfRoom(target.Reason) =>
            "No single score can be named that would get it in.",
        null => "No score would get it in.",
        var needed when needed > target.Score => $"A score above about {needed:0.##} would get it in.",
        var needed =>
            $"Room for it costs about {needed:0.##}, no more than its score: a smaller --gap, or a higher score, should get it in.",
    };

    private static void DescribeFleet(TextWriter output, ScheduleSummary summary, IReadOnlyList<StationLimit> stations)
    {
        output.WriteLine($"{summary.TargetsImaged ?? summary.Images} of {summary.Targets} targets are imaged.");
        if (summary.Unscheduled.Count > 0)
        {
            output.WriteLine();
            TextTable.Write(
                output, summary.Unscheduled.Select(reason => new[] { reason.Key, $"{reason.Value}" }).Prepend(["Left out", "Targets"]));
        }

        if (stations.Count > 0)
        {
            output.WriteLine();
            TextTable.Write(output, stations
                .Select(limit => new[]
                {
                    limit.Station, $"{limit.Antennas}", $"{limit.Contacts}", $"{limit.BusyShare:0%}", $"{limit.ValueOfAnotherAntenna:+0.#}",
                    limit.PeakAt is { } at ? $"+{limit.PeakValuePerMinute:0.##} at {OrbitflowJson.FormatTime(at)}" : "",
                })
                .Prepend(["Station", "Antennas", "Contacts", "Busy", "Another antenna", "Dearest minute"]));
            output.WriteLine(stations.Any(limit => limit.ValueOfAnotherAntenna is not null)
                ? $"\nThe last two columns are the solver's prices, against an objective of {summary.Objective:0.##}. "
                    + "They mean little while the gap is wide."
                : "\nThis plan carries no prices. The default solver gives them.");
        }
    }

    private static void DescribeCosts(TextWriter output, IReadOnlyList<StationLimit> stations, IReadOnlyList<BudgetLimit> days)
    {
        if (stations.Any(limit => limit.Cost is not null))
        {
            output.WriteLine();
            TextTable.Write(output, stations
                .Select(limit => new[] { limit.Station, $"{limit.Cost:0.00}", $"{limit.ValueOfAnotherMinute:+0.##}" })
                .Prepend(["Station", "Cost", "Another minute, free"]));
        }

        if (days.Count > 0)
        {
            output.WriteLine();
            TextTable.Write(output, days
                .Select(day => new[] { $"{day.Day:O}", $"{day.Budget:0.00}", $"{day.Spent:0.00}", $"{day.ValueOfAnotherUnit:+0.###}" })
                .Prepend(["Day", "Budget", "Spent", "Another unit of budget"]));
        }
    }
}
