using System.Diagnostics;
using Orbitflow.Artifacts;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

/// <summary>One line that rewrites itself on a terminal. Piped, a plain line for each stage and then one a second.</summary>
internal sealed class ProgressLine(TextWriter error) : IDisposable
{
    private readonly bool live = error == Console.Error
        && !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock writing = new();
    private (Stage? Stage, bool Figures, double Seconds) shown;
    private (int Run, int StepsDone) furthest;
    private SolverProgress? figures;
    private StatusLine? status;

    public void Show(RunRecord run)
    {
        lock (writing)
        {
            // Workers report side by side, so an older state can arrive after a newer one.
            var reached = (run.Number, run.Steps.Count(step => step.Finished));
            var next = run.Steps.FirstOrDefault(step => !step.Finished);
            if (run.Failure is not null || next is not { Stage: not Stage.Announce and var stage } || reached.CompareTo(furthest) < 0)
            {
                return;
            }

            furthest = reached;
            var steps = run.Steps.Where(step => step.Stage == stage).ToList();
            var batches = steps.Count > 1 ? $"{steps.Count(step => step.Finished)} of {steps.Count} batches" : "";
            figures = stage < Stage.Solve ? null : figures;
            Write(stage, stage < Stage.Solve ? batches : Figures());
        }
    }

    public void Show(SolverProgress progress)
    {
        figures = progress;
        Write(Stage.Solve, Figures());
    }

    /// <summary>Takes the line away, and gives the terminal its cursor back.</summary>
    public void Clear()
    {
        lock (writing)
        {
            status?.Dispose();
            status = null;
        }
    }

    public void Dispose() => Clear();

    private string Figures() => figures switch
    {
        null => "",
        { Bound: { } bound } => $"objective {figures.Objective:0.00}  bound {bound:0.00}  "
            + $"gap {(bound - figures.Objective) / Math.Max(Math.Abs(bound), 1e-9):0.00%}",
        _ => $"objective {figures.Objective:0.00}",
    };

    private void Write(Stage stage, string detail)
    {
        lock (writing)
        {
            var seconds = clock.Elapsed.TotalSeconds;
            if (stage != shown.Stage || figures is not null != shown.Figures || seconds - shown.Seconds >= (live ? 0.05 : 1))
            {
                shown = (stage, figures is not null, seconds);
                var line = $"{seconds,6:0.0} s  {stage.ToString().ToLowerInvariant(),-6}  {detail}".TrimEnd();
                if (live)
                {
                    (status ??= new(error, line)).Show(line);
                }
                else
                {
                    error.WriteLine(line);
                }
            }
        }
    }
}
