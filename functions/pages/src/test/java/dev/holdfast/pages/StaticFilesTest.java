package dev.holdfast.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StaticFilesTest {
    private static final StaticFiles FILES = new StaticFiles(URI.create("wss://sockets.example/live"));

    @Test
    void theWholeCheckoutWeighsUnderSixtyKilobytesAsItIsSent() {
        String html = page(StaticFiles.CHECKOUT).getBody();
        int bytes = html.getBytes(UTF_8).length;
        for (String url : linksIn(html))
            bytes += Base64.getDecoder().decode(asset(url, "gzip").getBody()).length;

        System.out.printf(
                "The checkout weighs %d bytes in %d files%n",
                bytes, linksIn(html).size() + 1);
        assertThat(linksIn(html))
                .anyMatch(url -> url.endsWith("/holdfast.js"))
                .anyMatch(url -> url.endsWith("/live.js"));
        assertThat(bytes).isLessThan(60_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {StaticFiles.CHECKOUT, StaticFiles.CONSOLE})
    void aPageLoadsOnlyItsOwnFilesAndKnowsNothingOfTheSandbox(String route) throws IOException {
        APIGatewayV2HTTPResponse page = page(route);
        assertThat(page.getHeaders())
                .containsEntry("referrer-policy", "no-referrer")
                .containsEntry("cache-control", "no-store");
        assertThat(page.getHeaders().get("content-security-policy"))
                .startsWith("default-src 'none'; script-src 'self';")
                .contains("connect-src 'self' wss://sockets.example;", "frame-ancestors 'none'")
                .doesNotContain("unsafe");

        for (String url : linksIn(page.getBody())) {
            byte[] sent = Base64.getDecoder().decode(asset(url, "br, gzip").getBody());
            try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(sent))) {
                assertThat(new String(unpacked.readAllBytes(), UTF_8))
                        .isEqualTo(asset(url, "gzip;q=0").getBody())
                        .doesNotContainIgnoringCase("sandbox");
            }
        }
    }

    @Test
    void aFileOfAnotherVersionOrOutsideThePageIsNotFound() {
        String script = linksIn(page(StaticFiles.CHECKOUT).getBody()).stream()
                .filter(url -> url.endsWith("/main.js"))
                .findFirst()
                .orElseThrow();

        assertThat(asset(script, "").getStatusCode()).isEqualTo(200);
        assertThat(asset("/assets/000000000000/checkout/main.js", "").getStatusCode())
                .isEqualTo(404);
        assertThat(asset(script.replace("/checkout/", "/console/"), "").getStatusCode())
                .isEqualTo(404);
    }

    private static List<String> linksIn(String html) {
        return Pattern.compile("(?:href|src)=\"([^\"#]+)\"")
                .matcher(html)
                .results()
                .map(link -> link.group(1))
                .distinct()
                .toList();
    }

    private static APIGatewayV2HTTPResponse page(String route) {
        return FILES.answer(APIGatewayV2HTTPEvent.builder().withRouteKey(route).build());
    }

    private static APIGatewayV2HTTPResponse asset(String url, String encodings) {
        String[] parts = url.split("/", 4);
        return FILES.answer(APIGatewayV2HTTPEvent.builder()
                .withRouteKey(StaticFiles.ASSET)
                .withPathParameters(Map.of("version", parts[2], "path", parts[3]))
                .withHeaders(Map.of("accept-encoding", encodings))
                .build());
    }
}
