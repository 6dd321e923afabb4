using System.ComponentModel;
using System.Diagnostics;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Bench;

/// <summary>One whole <c>orbitflow plan</c> command, from launch to exit, with the checker's verdict on what it wrote.</summary>
internal sealed record PlanRun(double Seconds, double FirstPlanSeconds, double PeakMegabytes, Schedule Schedule, CheckResult Check)
{
    public string Gap => Schedule.Bound is { } bound and not 0 ? $"{(bound - Schedule.Objective) / bound:0.00%}" : "none";

    /// <summary>The run with the median time.</summary>
    public static async Task<PlanRun> MedianAsync(Workload work, int runs, string mission, params string[] options)
    {
        var all = new List<PlanRun>();
        while (all.Count < runs)
        {
            all.Add(await OnceAsync(work, mission, options));
        }

        return all.OrderBy(run => run.Seconds).ElementAt(runs / 2);
    }

    public static async Task<PlanRun> OnceAsync(Workload work, string mission, params string[] options)
    {
        var folder = Path.Combine(work.ScratchFolder, "plan");
        var start = new ProcessStartInfo(work.Executable, ["plan", mission, "--out", folder, .. options])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var peak = Task.Run(() => WatchMemoryAsync(process.Id));
        var (firstPlanSeconds, lastLine) = (double.NaN, "");
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            lastLine = line;
            firstPlanSeconds = double.IsNaN(firstPlanSeconds) && line.Contains("objective ")
                ? clock.Elapsed.TotalSeconds
                : firstPlanSeconds;
        }

        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new PlanFailedException(lastLine);
        }

        var schedule = ScheduleReader.ReadFile(Path.Combine(folder, "schedule.json"));
        var check = ScheduleChecker.Verify(MissionReader.ReadFile(mission).Mission, schedule);
        Directory.Delete(folder, recursive: true);
        return check.Passed ? new(seconds, firstPlanSeconds, await peak / 1e6, schedule, check)
            : throw new InvalidOperationException($"{mission} breaks a rule: {check.Violations[0]}");
    }

    /// <summary>The system keeps the high-water mark only while the process lives, so the last 20 ms can be missed.</summary>
    private static async Task<long> WatchMemoryAsync(int id)
    {
        var peakBytes = 0L;
        try
        {
            using var process = Process.GetProcessById(id);
            for (; !process.HasExited; process.Refresh())
            {
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
                await Task.Delay(20);
            }
        }
        catch (Exception ended) when (ended is InvalidOperationException or ArgumentException or Win32Exception)
        {
            // It ended between the two looks.
        }

        return peakBytes;
    }
}

internal sealed class PlanFailedException(string message) : Exception(message);
