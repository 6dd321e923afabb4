using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Orbitflow.Hosting;

/// <summary>
/// Serves one mission's STAPI at the root of an address of its own, for clients that drop the path of the root they are given.
/// </summary>
internal sealed class StapiRoot
{
    private StapiRoot()
    {
    }

    public static bool WasAskedAt(HttpRequest request) => request.HttpContext.Features.Get<StapiRoot>() is not null;

    /// <summary>Must come before routing. Nothing but that STAPI can be reached at the address.</summary>
    public static void Serve(WebApplication app, Uri url, string mission)
    {
        app.Urls.Add(url.GetLeftPart(UriPartial.Authority));
        app.Use((http, next) =>
        {
            if (http.Connection.LocalPort == url.Port)
            {
                http.Request.Path = $"/missions/{mission}/stapi{http.Request.Path.Value}";
                http.Features.Set(new StapiRoot());
            }

            return next(http);
        });
    }
}
