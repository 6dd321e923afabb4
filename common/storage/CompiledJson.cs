using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>
/// Writers for the types that every plan stores, made at build time so that a short command need not make them. They are not for
/// reading, because generated readers lose the default of an init-only property that the JSON leaves out.
/// </summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(MissionArtifacts.MissionManifest))]
[JsonSerializable(typeof(IReadOnlyList<string>))]
[JsonSerializable(typeof(Satellite[]))]
[JsonSerializable(typeof(Target[]))]
[JsonSerializable(typeof(MissionRecord))]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Schedule))]
[JsonSerializable(typeof(ScheduleChange))]
internal sealed partial class CompiledJson : JsonSerializerContext
{
    /// <summary>Writes the same bytes as <see cref="OrbitflowJson.Compact"/>, for any type.</summary>
    public static JsonSerializerOptions ForWriting => field ??= OrbitflowJson.CompactFrom(
        JsonTypeInfoResolver.Combine(Default, new DefaultJsonTypeInfoResolver()),
        Named<ActivityType>(), Named<BookingState>(), Named<GuaranteeState>(), Named<LossReason>(), Named<UnpaidReason>(),
        Named<StopReason>(), Named<LossOutcome>(), Named<RestPointing>(), Named<LookSide>(), Named<PassDirection>(),
        Named<Unavailability>(), Named<ZoneBan>(), Named<TaskPointing>(), Named<TaskLight>(), Named<SolverKind>(), Named<Stage>());

    private static JsonStringEnumConverter<T> Named<T>()
        where T : struct, Enum => new(OrbitflowJson.Naming, allowIntegerValues: false);
}
