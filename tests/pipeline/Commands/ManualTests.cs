using System.Text.RegularExpressions;

namespace Orbitflow.Tests;

/// <summary>Follows the manual as a reader would.</summary>
public sealed partial class ManualTests
{
    private const string UsualAddress = "127.0.0.1:5080";

    private static readonly string Docs = Path.Combine(Pinned.Repository, "docs");

    public static TheoryData<string> PagesWithCommands =>
        [.. Directory.GetFiles(Docs, "*.md").Where(page => Commands().IsMatch(File.ReadAllText(page))).Select(Path.GetFileName).Order()];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(PagesWithCommands))]
    public async Task APagesCommands_AllSucceed(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands need bash.");
        using var folder = new TempFolder();
        var (text, address) = (File.ReadAllText(Path.Combine(Docs, page)), $"127.0.0.1:{Ports.Next()}");
        var commands = string.Concat(Commands().Matches(text).Select(block => block.Groups[1].Value));

        // A reader waits for the service to listen. It gets a port of its own here, so that no real one is ever sent an event.
        File.WriteAllText(folder["page.sh"], $$"""
            set -euo pipefail
            cd "$1" && cp -R "$2" examples
            program=("${@:3}")
            orbitflow() { "${program[@]}" "$@"; }
            serve() {
              "${program[@]}" serve --urls "$ORBITFLOW_URL" 2> serve.log &
              trap "kill $!" EXIT
              until grep -qs 'Now listening' serve.log; do kill -0 $!; sleep 0.1; done
            }
            set -x
            {{commands.Replace("orbitflow serve &", "serve").Replace(UsualAddress, address)}}
            """);
        using var shell = new ChildProcess(
            "bash",
            [folder["page.sh"], folder[""], Path.Combine(Pinned.Repository, "examples"), .. ChildProcess.DotnetLine("orbitflow")],
            new() { ["ORBITFLOW_URL"] = $"http://{address}", ["no_proxy"] = "*", ["Orbitflow__Replan__TimeLimitSeconds"] = "30" });

        Assert.True(await shell.ExitCodeAsync() == 0, shell.Output);
        var printed = page is "tutorial.md" or "bookings.md" ? Printed().Matches(text).Select(block => block.Groups[1].Value) : [];
        Assert.All(printed.SelectMany(block => block.TrimEnd().Split('\n')), line => Assert.Contains(line, shell.Output));
    }

    [Fact]
    public void EveryLink_LeadsToAFileAndItsHeading()
    {
        var links = Directory.GetFiles(Docs, "*.md").Append(Path.Combine(Pinned.Repository, "README.md"))
            .SelectMany(page => Link().Matches(File.ReadAllText(page)), (page, link) => (Page: page, Link: link)).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, each =>
        {
            var (file, heading) = (each.Link.Groups["file"].Value, each.Link.Groups["heading"].Value);
            var path = file == "" ? each.Page : Path.Combine(Path.GetDirectoryName(each.Page), file);
            Assert.True(Path.Exists(path) && (heading == "" || File.ReadLines(path).Any(line => AnchorOf(line) == heading)), $"{each}");
        });
    }

    private static string AnchorOf(string line) => line.StartsWith('#')
        ? string.Concat(line.TrimStart('#', ' ').Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-'))
            .Replace(' ', '-').ToLowerInvariant()
        : null;

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Commands();

    [GeneratedRegex(@"^```text\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Printed();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<heading>[^)]*))?\)")]
    private static partial Regex Link();
}
