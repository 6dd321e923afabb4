using System.Net;

namespace Orbitflow.Tests;

internal static class HealthChecks
{
    /// <summary>Waits until <c>/health/ready</c> answers with that status and text.</summary>
    public static async Task ReadinessSaysAsync(this HttpClient http, Uri service, HttpStatusCode status, string text)
    {
        var last = "";
        try
        {
            await Wait.UntilAsync(
                async () =>
                {
                    using var answer = await http.GetAsync(new Uri(service, "health/ready"));
                    last = await answer.Content.ReadAsStringAsync();
                    return answer.StatusCode == status && last.Contains(text, StringComparison.Ordinal);
                },
                $"readiness is {status} with '{text}'",
                everyMilliseconds: 250);
        }
        catch (TimeoutException fault)
        {
            Assert.Fail($"{fault.Message} It last said {last}");
        }
    }
}
