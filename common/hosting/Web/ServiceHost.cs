using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>
/// A <see cref="Pipeline"/> behind HTTP. Each service's executable and <c>orbitflow serve</c> are this, with different services.
/// </summary>
public sealed class ServiceHost(WebApplication app, Pipeline pipeline) : IAsyncDisposable
{
    private const int ServiceCount = 5;

    public Uri Url => new(app.Urls.First());

    public Pipeline Pipeline => pipeline;

    internal IServiceProvider Services => app.Services;

    /// <summary>Runs until SIGTERM or Ctrl-C, and returns the exit code.</summary>
    public static async Task<int> RunAsync(string[] args, int defaultPort, params Func<ServiceContext, Service>[] services)
    {
        try
        {
            await using var host = await StartAsync(args, defaultPort, services);
            await host.WaitForShutdownAsync();
            return 0;
        }
        catch (Exception fault) when (fault is SettingsException or StoreException or IOException)
        {
            await Console.Error.WriteLineAsync($"error: {fault.Message}");
            return fault is StoreUnavailableException or IOException ? 1 : 2;
        }
    }

    public static async Task<ServiceHost> StartAsync(string[] args, int defaultPort, params Func<ServiceContext, Service>[] services)
    {
        var builder = HostSetup.CreateBuilder(args);
        var options = HostSetup.ReadOptions(builder.Configuration);
        var guard = new ApiGuard(options);
        var urls = builder.Configuration[WebHostDefaults.ServerUrlsKey] is { Length: > 0 } given
            ? given
            : $"http://127.0.0.1:{defaultPort}";
        var endpoints = builder.Configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "");
        string[] stapiUrls = options.StapiUrl is { } own ? [own.AbsoluteUri] : [];
        guard.CheckAddresses([.. ApiGuard.Split(urls, ';'), .. endpoints, .. stapiUrls]);
        builder.WebHost.UseUrls(urls)
            .ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = (long)options.MaxEventMegabytes << 20);

        var store = await PlanningStore.OpenAsync(options.Store, StoreUse.Shared, options.CacheMegabytes);
        builder.Services.AddSingleton(store).LimitCustomerSearches(options.CustomerSearchesPerMinute);
        var app = builder.Build();
        var pipeline = new Pipeline(options, store, services, app.Services.GetRequiredService<ILoggerFactory>());
        if (options.StapiUrl is { } stapiUrl && pipeline.Services.Any(service => service.Name == "tasking"))
        {
            ApiGuard.Split(urls, ';').ToList().ForEach(app.Urls.Add);
            StapiRoot.Serve(app, stapiUrl, options.StapiMission!);
        }

        app.UseRouting();
        app.UseProblemResponses();
        app.Use(guard.HandleAsync);
        app.UseRateLimiter();
        app.MapCommonRoutes(pipeline);
        foreach (var service in pipeline.Services)
        {
            service.MapRoutes(app);
        }

        if (options.Bus == PipelineOptions.MemoryBus && services.Length < ServiceCount)
        {
            pipeline.Context.Log.PartOfPipeline(string.Join(", ", pipeline.Services.Select(service => service.Name)));
        }

        var host = new ServiceHost(app, pipeline);
        try
        {
            await pipeline.StartAsync();
            await app.StartAsync();
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops taking requests, then drains the pipeline.</summary>
    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await pipeline.DisposeAsync();
        await app.DisposeAsync();
        pipeline.Context.Store.Dispose();
    }

    private Task WaitForShutdownAsync() => app.WaitForShutdownAsync();
}
