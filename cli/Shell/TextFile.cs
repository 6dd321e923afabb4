using System.Text;
using Orbitflow.Input;

namespace Orbitflow.Cli;

/// <summary>A text file that the command line names.</summary>
internal static class TextFile
{
    public static byte[] ReadAsUtf8(string path)
    {
        var limit = InputLimits.FromEnvironment().MaxFileMegabytes;
        if (!File.Exists(path) || new FileInfo(path).Length > limit * 1e6)
        {
            throw new CommandException(
                File.Exists(path)
                    ? $"{path} is over the limit of {limit} MB, which ORBITFLOW_MAX_FILE_MEGABYTES sets"
                    : $"{path}: there is no such file");
        }

        // PowerShell redirects to UTF-16.
        var bytes = File.ReadAllBytes(path);
        return bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] ? Encoding.UTF8.GetBytes(File.ReadAllText(path)) : bytes;
    }
}
