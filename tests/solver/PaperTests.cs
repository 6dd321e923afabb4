using Orbitflow.Solver.Milp;

namespace Orbitflow.Solver.Tests;

/// <summary>The worked examples of Cox et al. (2022). Nodes and edges count from 1, as they do there.</summary>
public class PaperTests
{
    private static readonly (int From, int To)[] Figure4 =
    [
        (1, 2), (1, 3), (1, 4), (1, 5), (2, 5), (3, 5), (3, 7), (3, 6), (4, 5), (4, 6), (4, 7), (5, 8),
        (5, 7), (6, 8), (6, 7), (8, 9), (8, 10), (8, 11), (7, 9), (7, 10), (9, 11), (8, 11), (10, 11),
    ];

    /// <summary>For each time step, what its edges add to memory.</summary>
    private static readonly (int Edge, double Data)[][] Figure6 =
    [
        [], [(1, 3), (2, 6), (3, 8)], [(8, 10), (10, 10)], [(7, 12), (11, 12), (12, -11), (13, 12), (15, 12)],
        [(16, -11), (17, 12), (20, 12)], [],
    ];

    [Fact]
    public void FlowRows_OfTheFiveNodeGraph_AreEquation8()
    {
        var model = PathModel([(1, 2), (2, 3), (3, 2), (3, 4), (2, 4), (3, 5), (4, 5)]);

        Assert.Equal(["+......", "-+-.+..", ".-++.+.", "...--.+", ".....--"], Matrix(model));
        Assert.Equal([1, 0, 0, 0, -1], model.Rows.Select(row => row.Least));
        Assert.All(model.Rows, row => Assert.Equal(row.Least, row.Most));
    }

    [Fact]
    public void FlowRows_OfFigure4_AreFigure5() => Assert.Equal(
        [
            "++++...................",
            "-...+..................",
            ".-...+++...............",
            "..-.....+++............",
            "...---..-..++..........",
            ".......-.-...++........",
            "......-...-.-.-...++...",
            "...........-.-.+++...+.",
            "...............-..-.+..",
            "................-..-..+",
            ".................-..---",
        ],
        Matrix(PathModel(Figure4)));

    [Fact]
    public void Memory_AlongTheDownlinkPath_IsTable3() => Assert.Equal([0, 6, 16, 16, 5, 5], MemoryAlong([2, 8, 14, 16, 21], limit: 20));

    [Fact]
    public void Memory_AlongTheImagingPath_BreaksTheLimitOf20()
    {
        Assert.Null(MemoryAlong([2, 8, 15, 20, 23], limit: 20));
        Assert.Equal([0, 6, 16, 28, 40, 40], MemoryAlong([2, 8, 15, 20, 23], limit: 40));
    }

    private static LinearModel PathModel((int From, int To)[] edges)
    {
        var model = new LinearModel();
        model.AddPath(edges.Max(edge => edge.To), [.. edges.Select(edge => (edge.From - 1, edge.To - 1, model.AddBinary(0)))]);
        return model;
    }

    private static string[] Matrix(LinearModel model) =>
    [
        .. model.Rows.Select(row => string.Concat(Enumerable.Range(0, model.Variables.Count).Select(
            edge => Array.IndexOf(row.Variables, edge) is var n and >= 0 ? row.Factors[n] switch { 1 => '+', -1 => '-', _ => '?' } : '.'))),
    ];

    private static double[]? MemoryAlong(int[] path, double limit)
    {
        var model = PathModel(Figure4);
        var levels = model.AddStorage(0, limit, Figure6.Select(step => step.Select(change => (change.Edge - 1, change.Data))));
        model.AddRow(path.Length, path.Length, path.Select(edge => (edge - 1, 1.0)));
        return Scip.Solve(model, 0, 100, new()).Values is { } values ? [.. levels.Select(level => Math.Round(values[level], 6))] : null;
    }
}
