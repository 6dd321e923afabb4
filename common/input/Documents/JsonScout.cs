using System.Text;
using System.Text.Json;

namespace Orbitflow.Input;

/// <summary>A first pass over JSON that keeps nothing, so that too large a document is refused cheaply.</summary>
internal static class JsonScout
{
    /// <summary>Names the list that is the document itself, or that a sequence of documents makes.</summary>
    public const string RootList = "";

    /// <param name="scout">At the document's start.</param>
    /// <param name="place">The document's.</param>
    /// <param name="limits">On depth and values.</param>
    /// <param name="lists">Counts the items of the lists in these fields of the outermost object.</param>
    public static void Measure(Utf8JsonReader scout, Place place, InputLimits limits, IReadOnlyDictionary<string, Tally>? lists)
    {
        var root = lists?.GetValueOrDefault(RootList);
        Tally? open = null;
        var (values, itemDepth, rootIsItem) = (0L, -1, false);
        while (scout.Read())
        {
            var depth = scout.CurrentDepth;
            if (scout.TokenType == JsonTokenType.PropertyName)
            {
                if (root?.IdField is { } idField && scout.ValueTextEquals(idField))
                {
                    scout.Read();
                    root.Add(Encoding.UTF8.GetString(scout.ValueSpan));
                }
                else if (depth == 1 && lists is not null)
                {
                    open = scout.GetString() is { Length: > 0 } name ? lists.GetValueOrDefault(name) : null;
                    itemDepth = -1;
                }
            }
            else if (scout.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                limits.RequireDepth(place, depth);
                limits.RequireValues(place, ++values);
                var isList = scout.TokenType == JsonTokenType.StartArray;
                if (depth == 0)
                {
                    open = isList ? root : null;
                    itemDepth = 1;
                    rootIsItem = !isList;
                }
                else if (depth == itemDepth && open is { IdField: null })
                {
                    open.Add();
                }
                else if (depth == 1 && isList && open is not null)
                {
                    itemDepth = 2;
                    rootIsItem = false;
                }
            }
            else if (depth == 0 && rootIsItem && root is { IdField: null })
            {
                root.Add();
            }
        }
    }
}
