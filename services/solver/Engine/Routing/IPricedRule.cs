using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>A rule that the longest paths do not keep, and that is priced instead: rows, and a Lagrange multiplier for each.</summary>
internal interface IPricedRule
{
    double[] Prices { get; }

    /// <summary>What selling all that the rows allow would bring in.</summary>
    double Income();

    /// <summary>Brings whatever follows from the prices into line with them, after they have been set from outside.</summary>
    void Settle()
    {
    }
}

/// <summary>A rule that ties satellites together.</summary>
internal interface ISharedRule : IPricedRule
{
    /// <summary>Moves each price towards where demand meets supply, by up to about a share of what its resource is worth.</summary>
    void Follow(Visit[][] demanded, double stepShare);
}

/// <summary>A rule on one satellite's own resources.</summary>
internal interface IOwnRule : IPricedRule
{
    /// <summary>The most that its prices could let a route gain by an image that it visits only as a stepping stone.</summary>
    double MostSteppingStoneGain => 0;

    /// <inheritdoc cref="ISharedRule.Follow"/>
    void Follow(Visit[] demanded, double stepShare);

    /// <summary>Takes what each live node uses, at these prices, off its value.</summary>
    void Charge(NodeValues values);
}
