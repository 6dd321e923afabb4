using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Model;

/// <summary>How far one satellite's silences fall short of its health rule, given the passes that it has.</summary>
internal sealed class Lateness
{
    /// <summary>The grace on each side of a silence that no pass could break. It is about as long as a pass.</summary>
    private const double MostGraceSeconds = 900;

    private const double MostGraceShareOfPeriod = 0.1;

    /// <summary>
    /// The extra lateness counted for any other miss. With the grace it stays under a whole period, or it would pay to give up a contact
    /// between two silences.
    /// </summary>
    private const double FreshMissShareOfPeriod = 0.75;

    private readonly HealthRule? rule;
    private readonly double horizonSeconds;

    public Lateness(Spacecraft craft, StartingPoint past, ContactWindow[] windows)
    {
        var grid = craft.Grid;
        rule = craft.Health;
        horizonSeconds = grid.HorizonSeconds;
        var passes = windows.Where(window => window.ServesHealth).OrderBy(window => window.FirstStep)
            .Select(window => new Interval(grid.SecondsAt(window.FirstStep), grid.SecondsAt(window.LastStep))).ToList();
        Unavoidable = rule is null ? [] : [.. SilencesBetween(passes, past.LastHealthEndSeconds)];
        SilenceEndSeconds = craft.NextPassSeconds is { } next && passes.Exists(pass => rule!.OverdueSeconds(pass.EndSeconds, next) == 0)
            ? next
            : horizonSeconds;
    }

    /// <summary>The stretches in which it goes too long with no pass that could hold a health contact.</summary>
    public Interval[] Unavoidable { get; }

    /// <summary>
    /// When the last silence ends: at the first pass after the horizon if that can be in time, or else at the horizon's end.
    /// </summary>
    public double SilenceEndSeconds { get; }

    /// <summary>
    /// What a silence counts as. A contact that no pass allows is missed anyway, so those around it may lie anywhere in their passes.
    /// Missing any other weighs far more than the seconds by which it is late.
    /// </summary>
    public double OverdueSeconds(double lastEndSeconds, double nextStartSeconds)
    {
        var overdueSeconds = rule!.OverdueSeconds(lastEndSeconds, nextStartSeconds);
        foreach (var silence in overdueSeconds > 0 ? Unavoidable : [])
        {
            var (earlySeconds, lateSeconds) = (silence.StartSeconds - lastEndSeconds, nextStartSeconds - silence.EndSeconds);
            if (earlySeconds >= 0 && lateSeconds >= 0)
            {
                var graceSeconds = Math.Min(MostGraceSeconds, MostGraceShareOfPeriod * rule.EverySeconds);
                return overdueSeconds - Math.Min(earlySeconds, graceSeconds) - Math.Min(lateSeconds, graceSeconds);
            }
        }

        return overdueSeconds > 0 ? overdueSeconds + (FreshMissShareOfPeriod * rule.EverySeconds) : 0;
    }

    /// <summary>How late a route is that has its last health contact end at this moment.</summary>
    public Merit After(double lastHealthEndSeconds) => rule is null
        ? default
        : new(OverdueSeconds(lastHealthEndSeconds, horizonSeconds), 0)
        {
            LateAfterHorizon =
                SilenceEndSeconds > horizonSeconds && rule.OverdueSeconds(lastHealthEndSeconds, SilenceEndSeconds) > 0 ? 1 : 0,
        };

    private IEnumerable<Interval> SilencesBetween(List<Interval> passes, double heardSeconds)
    {
        foreach (var (startSeconds, endSeconds) in passes.Append(new(horizonSeconds, horizonSeconds)))
        {
            if (rule!.OverdueSeconds(heardSeconds, startSeconds) > 0)
            {
                yield return new(heardSeconds, startSeconds);
            }

            heardSeconds = Math.Max(heardSeconds, endSeconds);
        }
    }
}
