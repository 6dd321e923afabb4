namespace Orbitflow.Publisher;

/// <summary>The status of an order, or the state of a booking, as users write it.</summary>
internal static class StatusNames
{
    public static string Of(Enum status) => status.ToString().ToLowerInvariant();

    public static string[] All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(each => Of(each))];

    /// <returns>Null if no name is given.</returns>
    public static T? Parse<T>(string? name, string field)
        where T : struct, Enum =>
        string.IsNullOrEmpty(name) ? null
        : All<T>().Contains(name) ? Enum.Parse<T>(name, ignoreCase: true)
        : throw new AuditException($"the {field} must be one of {string.Join(", ", All<T>())}, not '{name}'", notFound: false);
}
