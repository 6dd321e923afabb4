namespace Orbitflow.Input;

/// <summary>One attempt to read an input: its limits, and the problems and warnings met so far.</summary>
/// <param name="limits">Null means those of the environment.</param>
/// <param name="folder">Where <c>file</c> entries are looked for. Null forbids them.</param>
internal sealed class Reading(InputLimits? limits, string? folder = null)
{
    /// <summary>A fault in a column repeats on every row; past this many, the rest are only counted.</summary>
    private const int MostAlike = 20;
    private const int MostProblems = 1000;

    private readonly List<InputProblem> problems = [];
    private readonly HashSet<InputProblem> seen = [];
    private readonly Dictionary<(string File, string Message), int> alike = [];

    public InputLimits Limits { get; } = limits ?? InputLimits.FromEnvironment();
    public string? Folder => folder;

    /// <summary>By name, files that were handed over as bytes. If set, <c>file</c> entries reach these and nothing on the disk.</summary>
    public IReadOnlyDictionary<string, byte[]>? Uploads { get; init; }

    public List<string> Warnings { get; } = [];

    /// <summary>Counts every report, repeats included, so that a caller can tell whether a step met any.</summary>
    public int ReportCount { get; private set; }
    public bool HasProblems => ReportCount > 0;

    /// <summary>While set, each problem also names this, as what it was found in.</summary>
    public string? Subject { get; set; }

    public void Report(Node node, string message) => Report(node.Place.Problem(message, node.Shown));

    public void Report(InputProblem problem)
    {
        ReportCount++;
        var kind = (problem.File, problem.Message);
        if (!seen.Contains(problem) && (alike[kind] = alike.GetValueOrDefault(kind) + 1) <= MostAlike)
        {
            seen.Add(problem);
            problems.Add(Subject is null ? problem : problem with { Message = $"{problem.Message} ({Subject})" });
        }

        if (problems.Count >= MostProblems)
        {
            throw new TooManyProblems();
        }
    }

    public void Warn(Place place, string message) => Warnings.Add(place.Problem(message).ToString());

    /// <summary>Runs a step that may give up, as on a broken file, and goes on to find the problems elsewhere.</summary>
    public void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            foreach (var problem in refusal.Problems)
            {
                Report(problem);
            }
        }
    }

    /// <summary>Runs the whole reading, which may give null only after reporting a problem.</summary>
    public T Finish<T>(Func<T?> read)
        where T : class
    {
        T? result = null;
        try
        {
            Attempt(() => result = read());
        }
        catch (TooManyProblems)
        {
            problems.Add(new(problems[^1].File, "", null, $"reading stopped after {MostProblems} problems"));
        }

        problems.AddRange(alike.Where(kind => kind.Value > MostAlike)
            .Select(kind => new InputProblem(kind.Key.File, $"and {kind.Value - MostAlike} more places", null, kind.Key.Message)));
        return HasProblems ? throw new InputException(problems) : result!;
    }

    private sealed class TooManyProblems : Exception;
}
