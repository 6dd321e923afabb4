using System.Collections.ObjectModel;

namespace Orbitflow.Contracts;

/// <summary>A map in the order of its names that equals another with the same entries, as a <see cref="ValueList{T}"/> does.</summary>
internal sealed class ValueMap<T>(IEnumerable<KeyValuePair<string, T>> entries)
    : ReadOnlyDictionary<string, T>(new SortedList<string, T>(entries.ToDictionary(), StringComparer.Ordinal))
{
    public static ValueMap<T>? Of(IReadOnlyDictionary<string, T>? entries) =>
        entries is null ? null : entries as ValueMap<T> ?? new(entries);

    public override bool Equals(object? obj) => obj is ValueMap<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;
}
