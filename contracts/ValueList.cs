using System.Collections.ObjectModel;

namespace Orbitflow.Contracts;

/// <summary>A list that equals another with the same items, so that a record which holds one still compares by value.</summary>
internal sealed class ValueList<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;
}
