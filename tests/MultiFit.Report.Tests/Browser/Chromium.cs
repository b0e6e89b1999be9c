using Microsoft.Playwright;

namespace MultiFit.Report.Tests;

/// <summary>One Chromium, from PATH, for all the tests of a page.</summary>
public sealed class Chromium : IAsyncLifetime
{
    // Without these it tries to reach its maker's servers at every start.
    private static readonly string[] Flags =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync"];

    private static readonly string[] ProgramNames = ["chromium", "chromium-browser", "chromium.exe"];

    private readonly Dictionary<bool, IPage> pages = [];
    private IPlaywright? driver;
    private IBrowser? browser;

    public async ValueTask InitializeAsync()
    {
        string? program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => ProgramNames.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        if (program is null)
            return;
        driver = await Playwright.CreateAsync();
        browser = await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Flags });
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        driver?.Dispose();
    }

    internal async Task<OpenReport> Open(string html, int width = 1200, bool scripts = true)
    {
        Assert.SkipWhen(browser is null, "There is no chromium on PATH, so the report was not opened in a browser.");

        // A new page costs more than most tests do, and the tests of a collection run one at a time.
        if (!pages.TryGetValue(scripts, out IPage? page))
            pages[scripts] = page = await browser.NewPageAsync(new() { JavaScriptEnabled = scripts });
        if (page.ViewportSize?.Width != width)
            await page.SetViewportSizeAsync(width, 900);
        await page.EmulateMediaAsync(new() { Media = Media.Screen });
        var report = new OpenReport(page);
        await report.Load(html);
        return report;
    }
}

[CollectionDefinition]
public sealed class InChromium : ICollectionFixture<Chromium>;
