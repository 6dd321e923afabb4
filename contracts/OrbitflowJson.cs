using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Orbitflow.Contracts;

/// <summary>How Orbitflow's types are written as JSON.</summary>
public static class OrbitflowJson
{
    public static JsonSerializerOptions Compact { get; } = Create(indented: false);

    public static JsonSerializerOptions Indented { get; } = Create(indented: true);

    /// <summary>Of properties, and of the values of enums.</summary>
    internal static JsonNamingPolicy Naming => JsonNamingPolicy.CamelCase;

    /// <summary>RFC 3339 in UTC, with only as many decimals as the moment needs.</summary>
    public static string FormatTime(DateTimeOffset moment) =>
        moment.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>Options that write just what <see cref="Compact"/> does, from another source of type information.</summary>
    internal static JsonSerializerOptions CompactFrom(IJsonTypeInfoResolver types, params JsonConverter[] enumConverters) =>
        Create(indented: false, types, enumConverters);

    private static JsonSerializerOptions Create(bool indented, IJsonTypeInfoResolver? types = null, params JsonConverter[] enumConverters)
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = Naming,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            WriteIndented = indented,
            NewLine = "\n",
            TypeInfoResolver = (types ?? new DefaultJsonTypeInfoResolver())
                .WithAddedModifier(ReadAbsentAsNull).WithAddedModifier(DeliverImagesOnly).WithAddedModifier(PlacePointsOnly),
            Converters = { new UtcTimeConverter() },
        };
        Array.ForEach(enumConverters, options.Converters.Add);
        options.Converters.Add(new JsonStringEnumConverter(Naming, allowIntegerValues: false));
        options.MakeReadOnly();
        return options;
    }

    // Nulls are not written, so a constructor's parameter that may be null cannot be required.
    private static void ReadAbsentAsNull(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.AssociatedParameter is { IsNullable: true }))
        {
            property.IsRequired = false;
        }
    }

    private static void DeliverImagesOnly(JsonTypeInfo type)
    {
        if (type.Type == typeof(Activity))
        {
            type.Properties.Single(property => property.Name == "deliveredAt").ShouldSerialize =
                (activity, _) => ((Activity)activity).Type == ActivityType.Image;
        }
    }

    // An area has no place, size or duration, and a relay has no place.
    private static void PlacePointsOnly(JsonTypeInfo type)
    {
        if (type.Type.BaseType != typeof(Site))
        {
            return;
        }

        foreach (var property in type.Properties.Where(property => property.Name is "lat" or "lon" or "sizeMegabytes" or "durationSeconds"))
        {
            property.IsRequired = false;
            property.ShouldSerialize = (site, _) => site is not (Target { Area: not null } or Station { IsRelay: true });
        }
    }

    private sealed class UtcTimeConverter : JsonConverter<DateTimeOffset>
    {
        // The built-in reader would take a time with no zone as local.
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var moment = reader.GetDateTime();
            return moment.Kind == DateTimeKind.Unspecified ? new(moment, TimeSpan.Zero) : reader.GetDateTimeOffset().ToUniversalTime();
        }

        // The same text as FormatTime gives, several times faster.
        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.UtcDateTime);
    }
}
