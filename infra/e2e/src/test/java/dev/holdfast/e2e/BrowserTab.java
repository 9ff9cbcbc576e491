package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.LuminanceSource;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.ReducedMotion;
import dev.holdfast.servers.NodeTools;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/**
 * A tab of the machine's Chromium, in a profile of its own unless it is {@link #another}. Closing it fails if its page
 * threw, broke its Content-Security-Policy or asked another origin for anything.
 */
final class BrowserTab implements AutoCloseable {
    /** It would show, and run, if any page took it for markup. */
    static final String MARKUP = "<img src=x onerror=alert(1)><b id=injected>bold</b>";

    private static final int PATIENCE_MILLIS = 60_000;
    private static final List<String> OFFLINE_FLAGS = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");

    /** Playwright is not thread-safe, and test classes run side by side. */
    private static final ThreadLocal<Browser> BROWSER = ThreadLocal.withInitial(BrowserTab::launch);

    final Page page;
    final BrowserContext context;
    private final List<String> faults = new ArrayList<>();

    private BrowserTab(String url, Browser.NewContextOptions options) {
        this(
                url,
                BROWSER.get()
                        .newContext(options.setReducedMotion(ReducedMotion.REDUCE)
                                .setPermissions(List.of("clipboard-read", "clipboard-write"))));
    }

    private BrowserTab(String url, BrowserContext profile) {
        context = profile;
        context.setDefaultTimeout(PATIENCE_MILLIS);
        page = context.newPage();
        String origin = URI.create(url).resolve("/").toString();
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            if (message.text().matches("(?s).*(Content Security Policy|Trusted).*")) faults.add(message.text());
        });
        page.onRequest(request -> {
            if (!request.url().replace("blob:", "").startsWith(origin)) faults.add("Asked for " + request.url());
        });
        page.navigate(url);
    }

    static BrowserTab onPhone(String url) {
        return new BrowserTab(
                url,
                new Browser.NewContextOptions()
                        .setViewportSize(390, 844)
                        .setIsMobile(true)
                        .setHasTouch(true));
    }

    static BrowserTab onDesktop(String url) {
        return new BrowserTab(url, new Browser.NewContextOptions().setViewportSize(1280, 800));
    }

    /** The same address in a new tab of this profile. */
    BrowserTab another() {
        return new BrowserTab(page.url(), context);
    }

    /** Skips the test without a browser, unless {@code HOLDFAST_REQUIRE_BROWSER} is set. */
    private static void assumeBrowser() {
        if (chromium().isPresent()) return;
        String missing = "Chromium is neither on the PATH nor named by HOLDFAST_CHROMIUM";
        if (Boolean.parseBoolean(System.getenv("HOLDFAST_REQUIRE_BROWSER"))) throw new AssertionError(missing);
        System.err.println("Skipped a browser test: " + missing);
        abort(missing);
    }

    Locator button(String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    /** Presses the open dialog's main button, and waits until the dialog has done its work. */
    void submitDialog() {
        page.locator("dialog .primary").click();
        PlaywrightAssertions.assertThat(page.locator("dialog")).hasCount(0);
    }

    /** Waits until the first match holds the text. */
    void sees(String selector, String text) {
        PlaywrightAssertions.assertThat(page.locator(selector).first()).containsText(text);
    }

    void seesNo(String selector) {
        PlaywrightAssertions.assertThat(page.locator(selector)).hasCount(0);
    }

    /** As a camera would read it off the screen. */
    String scanQrCode() throws IOException, ReaderException {
        BufferedImage image =
                ImageIO.read(new ByteArrayInputStream(page.locator(".scan").screenshot()));
        int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
        LuminanceSource source = new RGBLuminanceSource(image.getWidth(), image.getHeight(), pixels);
        // About one valid code in 150 has data that this reader takes for a corner, until it is turned.
        for (int turns = 0; ; turns++, source = source.rotateCounterClockwise()) {
            try {
                return new QRCodeReader()
                        .decode(new BinaryBitmap(new HybridBinarizer(source)), Map.of(DecodeHintType.TRY_HARDER, true))
                        .getText();
            } catch (ReaderException unread) {
                if (turns == 3) throw unread;
            }
        }
    }

    /** In each theme: axe finds nothing serious, nothing is too wide, and a picture goes to target/screenshots. */
    void inspect(String name) throws IOException {
        if (page.evaluate("typeof axe").equals("undefined"))
            page.evaluate(Files.readString(NodeTools.file("axe-core/axe.min.js")) + ";0");
        for (ColorScheme scheme : Variants.firstUnlessFull(Stream.of(ColorScheme.LIGHT, ColorScheme.DARK))
                .toList()) {
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
            String file = name + "-" + scheme.name().toLowerCase(Locale.ROOT) + ".png";
            page.screenshot(
                    new Page.ScreenshotOptions().setFullPage(true).setPath(Path.of("target/screenshots", file)));
            Object serious = page.evaluate("""
                    async () => (await axe.run({ preload: false, iframes: false, resultTypes: ["violations"] })).violations
                        .filter(({ impact }) => impact === "serious" || impact === "critical")
                        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))""");
            assertThat((List<?>) serious).as("what axe finds in %s", file).isEmpty();
        }
        assertThat((Integer) page.evaluate("document.documentElement.scrollWidth"))
                .as("the width of %s", name)
                .isLessThanOrEqualTo(page.viewportSize().width);
    }

    @Override
    public void close() {
        page.close();
        if (context.pages().isEmpty()) context.close();
        assertThat(faults).isEmpty();
    }

    private static Browser launch() {
        assumeBrowser();
        Playwright playwright = Playwright.create(new Playwright.CreateOptions()
                .setEnv(Map.of(
                        "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
                        "1",
                        "PLAYWRIGHT_NODEJS_PATH",
                        onPath("node").orElseThrow().toString())));
        Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
        PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
        return playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium().orElseThrow())
                        .setArgs(OFFLINE_FLAGS));
    }

    private static Optional<Path> chromium() {
        return Optional.ofNullable(System.getenv("HOLDFAST_CHROMIUM"))
                .filter(path -> !path.isBlank())
                .map(Path::of)
                .or(() -> onPath("chromium"))
                .or(() -> onPath("chromium-browser"));
    }

    private static Optional<Path> onPath(String command) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> Path.of(directory, command))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
