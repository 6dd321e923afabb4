namespace Orbitflow.Tasking;

/// <summary>A STAPI request that cannot be honoured.</summary>
/// <param name="place">Where in the request the fault lies.</param>
/// <param name="message">What it is.</param>
internal sealed class StapiException(string place, string message) : Exception(message)
{
    public string Place => place;
}
