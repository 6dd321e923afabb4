using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Orbitflow.Tests;

/// <summary>A certificate authority that nobody trusts unless told to, and its certificate for the name localhost alone.</summary>
internal sealed class Certificates
{
    public Certificates(TempFolder folder)
    {
        var now = DateTimeOffset.UtcNow;
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // Two authorities of one name could not be trusted together.
        var authorityRequest = new CertificateRequest($"CN=Test authority {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = authorityRequest.CreateSelfSigned(now.AddDays(-2), now.AddDays(3));

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(authority, now.AddDays(-1), now.AddDays(2), [1]);

        AuthorityFile = folder.Write("authority.pem", authority.ExportCertificatePem());
        ServerFile = folder.Write("server.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    public string AuthorityFile { get; }

    /// <summary>The certificate and its key.</summary>
    public string ServerFile { get; }
}
