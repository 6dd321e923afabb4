namespace Orbitflow.Hosting;

/// <summary>An API key with a name and a role.</summary>
public sealed class KeyOptions
{
    /// <summary>What the audit shows as the sender of its events.</summary>
    public string Name { get; set; } = "";

    public string Key { get; set; } = "";

    /// <summary><c>read</c>, <c>write</c> or <c>customer</c>.</summary>
    public string Role { get; set; } = "";

    /// <summary>For the role <c>customer</c>, whose orders it reaches.</summary>
    public string? Customer { get; set; }

    internal bool HasRole(string role) => Role.Equals(role, StringComparison.OrdinalIgnoreCase);

    internal IEnumerable<string> Problems()
    {
        if (string.IsNullOrWhiteSpace(Name))
        {
            yield return "Name is required";
        }

        if (Key.Trim().Length < ApiGuard.MinKeyLength)
        {
            yield return $"Key must have at least {ApiGuard.MinKeyLength} characters";
        }

        if (!(HasRole("read") || HasRole("write") || HasRole("customer")))
        {
            yield return "Role must be read, write or customer";
        }
        else if (HasRole("customer") == string.IsNullOrEmpty(Customer))
        {
            yield return "Customer must be given with the role customer, and with no other";
        }
    }
}
