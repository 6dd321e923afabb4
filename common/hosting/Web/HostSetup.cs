using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Orbitflow.Contracts;

namespace Orbitflow.Hosting;

/// <summary>Configuration, logging and telemetry, the same for every host.</summary>
internal static class HostSetup
{
    private const string FormatterSetting = "Logging:Console:FormatterName";

    private static readonly Dictionary<string, string> Switches = new() { ["--store"] = "Orbitflow:Store", ["--bus"] = "Orbitflow:Bus" };

    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",

        // A failure to start is reported as one line, without this category's stack trace.
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        [FormatterSetting] = ConsoleFormatterNames.Simple,
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ ",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
    };

    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        // Settings are checked once, at the start, so they must not change afterwards.
        var builder = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false", .. args]);
        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = Defaults });
        builder.Configuration.AddCommandLine(args, Switches);
        builder.Logging.AddJsonConsole(json => json.TimestampFormat = json.TimestampFormat?.TrimEnd()).AddConsole(console =>
        {
            // The slim builder names its own formatter, over the configuration's.
            console.FormatterName = builder.Configuration[FormatterSetting];
            console.LogToStandardErrorThreshold = LogLevel.Trace;
        });
        builder.Services.AddProblemDetails();
        builder.Services.AddOpenApi(ApiDocument.Configure);
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.DefaultIgnoreCondition = OrbitflowJson.Compact.DefaultIgnoreCondition;
            json.SerializerOptions.NumberHandling = OrbitflowJson.Compact.NumberHandling;
            json.SerializerOptions.TypeInfoResolver = OrbitflowJson.Compact.TypeInfoResolver;
            OrbitflowJson.Compact.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        });
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(
                    resource => resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? builder.Environment.ApplicationName))
                .WithTracing(
                    tracing => tracing.AddSource(Telemetry.Name)
                        .AddAspNetCoreInstrumentation(http => http.Filter = call => call.Request.Method != "GET"))
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name).AddAspNetCoreInstrumentation())
                .WithLogging()
                .UseOtlpExporter();
        }

        return builder;
    }

    public static PipelineOptions ReadOptions(IConfiguration configuration)
    {
        var options = new PipelineOptions();
        try
        {
            // A variable that is called just ORBITFLOW is not one of ours.
            var section = configuration.GetSection(PipelineOptions.Section);
            section.Value = null;
            section.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException fault)
        {
            var cause = fault.InnerException as InvalidOperationException ?? fault;
            throw new SettingsException($"the {PipelineOptions.Section} settings cannot be read: {cause.Message}");
        }

        return options.Problems().ToList() is [_, ..] problems ? throw new SettingsException(string.Join('\n', problems)) : options;
    }
}
