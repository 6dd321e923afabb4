using System.Diagnostics;

namespace Orbitflow.Tests;

/// <summary>A file system in memory that a test can fill. Mounting one needs root, on Linux.</summary>
internal sealed class SmallDisk : IDisposable
{
    public const string Lacking = "Needs the right to mount a tmpfs.";

    private readonly string folder;

    private SmallDisk(string folder) => this.folder = folder;

    /// <returns>Null, and an ordinary folder, where that is not allowed.</returns>
    public static SmallDisk? TryMount(string folder, int megabytes)
    {
        Directory.CreateDirectory(folder);
        var allowed = OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess;
        return allowed && Run("mount", "-t", "tmpfs", "-o", $"size={megabytes}m", "orbitflow-test", folder) ? new(folder) : null;
    }

    public void Fill()
    {
        using var ballast = new FileStream(Path.Combine(folder, "ballast"), FileMode.Append, FileAccess.Write, FileShare.None, 0);
        var block = new byte[1 << 20];
        try
        {
            while (true)
            {
                ballast.Write(block);
            }
        }
        catch (IOException) when (new DriveInfo(folder).AvailableFreeSpace < block.Length)
        {
            // Which is what was wanted.
        }
    }

    public void Free() => File.Delete(Path.Combine(folder, "ballast"));

    public void Dispose() => Run("umount", "--lazy", folder);

    private static bool Run(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardError = true })!;
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
