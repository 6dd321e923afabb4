using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Orbitflow.Hosting;

/// <summary>What the OpenAPI document cannot learn from the routes.</summary>
internal static class ApiDocument
{
    private const string KeyScheme = "apiKey";

    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Orbitflow", Version = "1" };
            document.Servers = [];
            document.AddComponent<IOpenApiSecurityScheme>(
                KeyScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [[], new() { [new(KeyScheme, document)] = [] }];
            return Task.CompletedTask;
        });

        // Times have a converter of their own, which hides their type from the generator.
        options.AddSchemaTransformer((schema, context, _) =>
        {
            var type = context.JsonTypeInfo.Type;
            if (type == typeof(DateTimeOffset) || type == typeof(DateTimeOffset?))
            {
                (schema.Type, schema.Format) = (JsonSchemaType.String, "date-time");
            }

            return Task.CompletedTask;
        });
    }
}
