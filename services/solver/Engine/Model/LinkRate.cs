using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Solver.Model;

/// <summary>How fast a link sends: at one steady rate, or at a rate for each grid step of a pass.</summary>
internal sealed class LinkRate
{
    private readonly double[]? byStep;

    /// <summary>What the link has carried by the start of each step, and by the end of the last.</summary>
    private readonly double[] totalsMegabytes = [];

    private readonly double firstSeconds;
    private readonly double stepSeconds;

    public LinkRate(double megabytesPerSecond) => PeakMegabytesPerSecond = megabytesPerSecond;

    public LinkRate(double firstSeconds, double stepSeconds, double[] megabytesPerSecondByStep)
    {
        (this.firstSeconds, this.stepSeconds, byStep) = (firstSeconds, stepSeconds, megabytesPerSecondByStep);
        PeakMegabytesPerSecond = byStep.Max();
        totalsMegabytes = new double[byStep.Length + 1];
        for (var step = 0; step < byStep.Length; step++)
        {
            totalsMegabytes[step + 1] = totalsMegabytes[step] + (byStep[step] * stepSeconds);
        }
    }

    public double PeakMegabytesPerSecond { get; }

    public bool IsSteady => byStep is null;

    /// <summary>Every rate that it runs at, in megabytes a second.</summary>
    public IEnumerable<double> Rates => byStep?.Distinct() ?? [PeakMegabytesPerSecond];

    /// <summary>In each step of a pass, the link runs at the rate of the highest elevation that the satellite has at both ends.</summary>
    public static LinkRate Of(Mission mission, Satellite satellite, Pass pass)
    {
        var (station, grid) = (mission.Stations[pass.Station], PlanningGrid.Of(mission));
        var cap = Math.Min(satellite.DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity) / 8;
        if (station.Rates is not { } rates || pass.Pointings.Length < 2)
        {
            return new(cap);
        }

        var up = Earth.FixedUp(station);
        var atMoments = pass.Pointings.Select((pointing, n) =>
        {
            var vertical = up.TurnedAboutZ(Earth.GmstRadians(mission.Horizon.Start, grid.SecondsAt(pass.FirstStep + n)));
            return vertical.AngleDegTo(new(pointing.X, pointing.Y, pointing.Z)) - 90;
        }).ToList();
        double RateAt(double elevationDeg) =>
            Math.Min(cap, (rates.Where(rate => rate[0] <= elevationDeg).MaxBy(rate => rate[0])?[1] ?? 0) / 8);
        return new(grid.SecondsAt(pass.FirstStep), grid.StepSeconds, [.. atMoments.Zip(atMoments.Skip(1), Math.Min).Select(RateAt)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MegabytesBetween(double fromSeconds, double toSeconds) =>
        byStep is null ? PeakMegabytesPerSecond * (toSeconds - fromSeconds) : MegabytesBy(toSeconds) - MegabytesBy(fromSeconds);

    /// <summary>When the last of so much data has left, if it is sent from a moment on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndOfSending(double fromSeconds, double megabytes) => megabytes <= 0 ? fromSeconds
        : byStep is null ? fromSeconds + (megabytes / PeakMegabytesPerSecond)
        : Follow(fromSeconds, megabytes).EndSeconds;

    /// <summary>When the average one of those megabytes leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeanSecondsOfSending(double fromSeconds, double megabytes) =>
        byStep is null ? fromSeconds + (megabytes / PeakMegabytesPerSecond / 2) : Follow(fromSeconds, megabytes).MeanSeconds;

    private int StepAt(double seconds) => Math.Clamp((int)((seconds - firstSeconds) / stepSeconds), 0, byStep!.Length - 1);

    private double MegabytesBy(double seconds)
    {
        var step = StepAt(seconds);
        return totalsMegabytes[step] + (byStep![step] * Math.Clamp(seconds - firstSeconds - (step * stepSeconds), 0, stepSeconds));
    }

    /// <summary>Data that the pass cannot carry never leaves.</summary>
    private (double EndSeconds, double MeanSeconds) Follow(double fromSeconds, double megabytes)
    {
        var (leftMegabytes, megabyteSeconds) = (megabytes, 0.0);
        for (var step = StepAt(fromSeconds); step < byStep!.Length; step++)
        {
            var startSeconds = Math.Max(fromSeconds, firstSeconds + (step * stepSeconds));
            var sent = Math.Min(leftMegabytes, byStep[step] * Math.Max(0, firstSeconds + ((step + 1) * stepSeconds) - startSeconds));
            var seconds = sent > 0 ? sent / byStep[step] : 0;
            megabyteSeconds += sent * (startSeconds + (seconds / 2));
            if ((leftMegabytes -= sent) <= Spacecraft.ToleranceMegabytes)
            {
                return (startSeconds + seconds, sent > 0 ? megabyteSeconds / (megabytes - leftMegabytes) : startSeconds);
            }
        }

        return (double.PositiveInfinity, double.PositiveInfinity);
    }
}
