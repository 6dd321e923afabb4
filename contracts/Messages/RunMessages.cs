namespace Orbitflow.Contracts.Messages;

// What the services send each other. A message only points at a run in the store, so a repeat or a stray one is harmless.

public sealed record FindWindows(string Mission, int Run, int Batch);

public sealed record BuildGraphs(string Mission, int Run, int Batch);

public sealed record SolvePlan(string Mission, int Run);

public sealed record CheckPlan(string Mission, int Run);

public sealed record AnnounceRun(string Mission, int Run);

public sealed record RunEnded(string Mission, int Run);
