using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

internal readonly record struct LinearVariable(double Least, double Most, double Value, bool IsInteger);

internal sealed record LinearRow(double Least, double Most, int[] Variables, double[] Factors);

/// <summary>A mixed-integer programme to maximise, built row by row. Variables are indexes.</summary>
internal sealed class LinearModel
{
    /// <summary>Past this many variables and terms, SCIP needs more than ten gigabytes and finds nothing.</summary>
    private const long MostEntries = 8_000_000;

    private long entries;

    public List<LinearVariable> Variables { get; } = [];
    public List<LinearRow> Rows { get; } = [];
    public double Offset { get; set; }

    /// <summary>Values of some variables in a known solution.</summary>
    public Dictionary<int, double> Hint { get; } = [];

    public int AddBinary(double value) => Add(0, 1, value, isInteger: true);

    public int AddAmount(double least, double most, double value = 0) => Add(least, most, value, isInteger: false);

    public void AddRow(double least, double most, IEnumerable<(int Variable, double Factor)> terms)
    {
        var factors = new SortedDictionary<int, double>();
        foreach (var (variable, factor) in terms)
        {
            factors[variable] = factors.GetValueOrDefault(variable) + factor;
        }

        Grow(factors.Count);
        Rows.Add(new(least, most, [.. factors.Keys], [.. factors.Values]));
    }

    public void AddAtMost(double most, IEnumerable<(int Variable, double Factor)> terms) => AddRow(double.NegativeInfinity, most, terms);

    /// <summary>
    /// A level that starts at <paramref name="initial"/>, changes by each period's terms and stays from 0 to the capacity
    /// (Cox et al. 2022, Eq. 13, with the capacity that Eq. 15 leaves out). Returns its variable for each period.
    /// </summary>
    public int[] AddStorage(double initial, double capacity, IEnumerable<IEnumerable<(int Variable, double Factor)>> periods)
    {
        var levels = new List<int>();
        foreach (var changes in periods)
        {
            var (level, carried) = (AddAmount(0, capacity), levels.Count == 0 ? -initial : 0);
            AddRow(carried, carried, [.. changes, (level, -1), .. levels.TakeLast(1).Select(before => (before, 1.0))]);
            levels.Add(level);
        }

        return [.. levels];
    }

    /// <summary>One unit flows from the first node to the last: Dx = b, where D is the incidence matrix (Eq. 7).</summary>
    public void AddPath(int nodeCount, IEnumerable<(int From, int To, int Variable)> edges)
    {
        var incidence = edges.SelectMany(
            edge => new[] { (Node: edge.From, Term: (edge.Variable, 1.0)), (Node: edge.To, Term: (edge.Variable, -1.0)) })
            .ToLookup(entry => entry.Node, entry => entry.Term);
        for (var node = 0; node < nodeCount; node++)
        {
            var supply = node == 0 ? 1 : node == nodeCount - 1 ? -1 : 0;
            if (supply != 0 || incidence.Contains(node))
            {
                AddRow(supply, supply, incidence[node]);
            }
        }
    }

    /// <summary>Counts terms that are being gathered, so that a model too large is refused before they fill memory.</summary>
    public void Expect(int terms) => Grow(terms);

    private int Add(double least, double most, double value, bool isInteger)
    {
        Grow(1);
        Variables.Add(new(least, most, value, isInteger));
        return Variables.Count - 1;
    }

    private void Grow(int count)
    {
        if ((entries += count) > MostEntries)
        {
            throw new MissionRefusedException(
                $"This mission's MILP has over {MostEntries:N0} variables and terms, too many to hold. Use the default solver.");
        }
    }
}
