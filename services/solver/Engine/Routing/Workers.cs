using System.Collections.Concurrent;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>One thread's buffers for finding routes.</summary>
internal sealed class Workspace
{
    private long workTaken;

    public Workspace() => Labels = new(Table);

    public NodeValues Values { get; } = new();
    public CostToGoTable Table { get; } = new();
    public LinkPath Link { get; } = new();
    public LabelSearch Labels { get; }

    /// <summary>Says when the work in hand must stop.</summary>
    public SolveControl Control { get; set; } = new();

    /// <summary>The work done since the last call, in the units of a <see cref="WorkBudget"/>.</summary>
    public long TakeWork()
    {
        var before = workTaken;
        workTaken = Values.Work + Table.Work + Labels.Work;
        return workTaken - before;
    }
}

/// <summary>Runs work on satellites in parallel, each piece with a workspace to itself. No result depends on which thread ran it.</summary>
internal sealed class Workers(ParallelOptions cores, WorkBudget? budget)
{
    private readonly ConcurrentBag<Workspace> idle = [];

    /// <summary>False if it was told to stop before all the work was done.</summary>
    public bool TryForEach(int count, SolveControl control, Action<int, Workspace> work)
    {
        var next = -1;
        var threads = Math.Clamp(cores.MaxDegreeOfParallelism, 1, Math.Max(1, count));
        Parallel.For(0, threads, cores, _ => Use(workspace =>
        {
            workspace.Control = control;
            while (!control.MustStop && Interlocked.Increment(ref next) is var item && item < count)
            {
                work(item, workspace);
            }

            return true;
        }));
        return next >= count - 1;
    }

    public T Use<T>(Func<Workspace, T> work)
    {
        var workspace = idle.TryTake(out var free) ? free : new();
        var result = work(workspace);
        workspace.Control = new();
        budget?.Spend(workspace.TakeWork());
        idle.Add(workspace);
        return result;
    }
}
