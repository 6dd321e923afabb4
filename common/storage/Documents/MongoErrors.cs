using System.Security.Authentication;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Servers;

namespace Orbitflow.Storage;

/// <summary>Sorts what the driver throws into what may pass, what an operator must grant or configure, and the rest.</summary>
internal static class MongoErrors
{
    private const int Unauthorized = 13;
    private const string NoMajority = "a majority of MongoDB's members did not confirm a write";

    /// <summary>The codes that MongoDB's specifications call retryable, and those of a server that is short of time or space.</summary>
    private enum Passing
    {
        HostUnreachable = 6,
        HostNotFound = 7,
        LockTimeout = 24,
        CursorNotFound = 43,
        MaxTimeMSExpired = 50,
        WriteConcernTimeout = 64,
        NetworkTimeout = 89,
        ShutdownInProgress = 91,
        WriteConflict = 112,
        FailedToSatisfyReadPreference = 133,
        ReadConcernMajorityNotAvailableYet = 134,
        QueryPlanKilled = 175,
        PrimarySteppedDown = 189,
        KeyNotFound = 211,
        ExceededTimeLimit = 262,
        TemporarilyUnavailable = 365,
        SocketException = 9001,
        NotWritablePrimary = 10107,
        InterruptedAtShutdown = 11600,
        Interrupted = 11601,
        InterruptedDueToReplStateChange = 11602,
        NotPrimaryNoSecondaryOk = 13435,
        NotPrimaryOrSecondary = 13436,
        OutOfDiskSpace = 14031,
    }

    /// <summary>A key that only a minority holds may yet be rolled back, so it proves nothing.</summary>
    public static bool IsOnlyAClash(MongoBulkWriteException fault) =>
        fault.WriteConcernError is null && fault.WriteErrors.All(error => error.Category == ServerErrorCategory.DuplicateKey);

    /// <param name="fault">As the driver threw it.</param>
    /// <param name="attempt">Such as "write orbitflow.runs".</param>
    /// <param name="cluster">Knows why no server could be chosen.</param>
    /// <returns>Null for what is no error of MongoDB's.</returns>
    public static StoreException? Sort(Exception fault, string attempt, ICluster cluster) => fault switch
    {
        // The driver trips over its own account of a write that was not confirmed.
        ArgumentNullException { ParamName: "connectionId" } => Unavailable(NoMajority, fault),
        MongoAuthenticationException when Causes(fault).Skip(1).FirstOrDefault(MayPass) is { } cause =>
            Unavailable($"the login to MongoDB was cut off: {cause.GetBaseException().Message}", fault),
        MongoAuthenticationException =>
            new StoreRefusedException("MongoDB refused the connection: check the user, the password and authSource", fault),
        MongoIncompatibleDriverException => new StoreRefusedException($"MongoDB refused the connection: {fault.Message}", fault),
        _ when CertificateProblem(fault) is { } problem => BadCertificate(problem, fault),
        TimeoutException => NoServer(cluster.Description.Servers, fault),
        MongoBulkWriteException { WriteConcernError: { } error } => Unavailable($"{NoMajority}: {error.Message}", fault),
        MongoWriteException { WriteConcernError: { } error } => Unavailable($"{NoMajority}: {error.Message}", fault),
        MongoWriteConcernException => Unavailable(NoMajority, fault),
        MongoBulkWriteException { WriteErrors: [_, ..] errors } =>
            ByCode(errors.OrderBy(error => error.Category == ServerErrorCategory.DuplicateKey).First(), attempt, fault),
        MongoWriteException { WriteError: { } error } => ByCode(error, attempt, fault),
        MongoCommandException error => ByCode(error.Code, error.ErrorMessage, attempt, fault),
        MongoException or IOException => Unavailable($"MongoDB: {fault.GetBaseException().Message}", fault),
        _ => null,
    };

    private static StoreException ByCode(WriteError error, string attempt, Exception fault) =>
        ByCode(error.Code, error.Message, attempt, fault);

    private static StoreException ByCode(int code, string message, string attempt, Exception fault) => code switch
    {
        // The server's own message repeats the whole command.
        Unauthorized => new StoreRefusedException(
            $"MongoDB's user has no right to {attempt}: reading needs the role read on that database, and planning readWrite", fault),
        _ when Enum.IsDefined((Passing)code) || HasRetryLabel(fault) => Unavailable($"MongoDB: {message} (code {code})", fault),
        _ => new StoreException($"MongoDB could not {attempt}: {message} (code {code})", fault),
    };

    private static StoreException NoServer(IReadOnlyList<ServerDescription> servers, Exception fault)
    {
        var certificateProblems = servers.Select(server => CertificateProblem(server.HeartbeatException)).ToList();
        if (servers.Any(server => server.State == ServerState.Connected))
        {
            return Unavailable("MongoDB has no primary", fault);
        }

        if (certificateProblems.Find(problem => problem is not null) is { } first)
        {
            return BadCertificate(first, fault);
        }

        var reasons = servers.Select(server => server.HeartbeatException?.GetBaseException().Message).OfType<string>().Distinct();
        return Unavailable(string.Join(": ", reasons.Take(1).Prepend("no MongoDB server answered")), fault);
    }

    private static bool MayPass(Exception fault) =>
        fault is IOException or TimeoutException or System.Net.Sockets.SocketException
        || (fault is MongoCommandException error && Enum.IsDefined((Passing)error.Code));

    private static bool HasRetryLabel(Exception fault) =>
        fault is MongoException error && (error.HasErrorLabel("RetryableWriteError") || error.HasErrorLabel("SystemOverloadedError"));

    private static string? CertificateProblem(Exception? fault) =>
        Causes(fault).OfType<AuthenticationException>().FirstOrDefault()?.Message;

    private static StoreRefusedException BadCertificate(string problem, Exception fault) => new($"TLS to MongoDB failed: {problem}", fault);

    private static StoreUnavailableException Unavailable(string reason, Exception fault) => new(new IOException(reason, fault));

    private static IEnumerable<Exception> Causes(Exception? fault)
    {
        for (; fault is not null; fault = fault.InnerException)
        {
            yield return fault;
        }
    }
}
