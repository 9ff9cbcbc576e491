package dev.holdfast.pages;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The two pages and their files. All are read and compressed at start, so that a SnapStart snapshot holds them. */
final class StaticFiles {
    static final String CHECKOUT = "GET /pay/{id}";
    static final String CONSOLE = "GET /console";
    static final String ASSET = "GET /assets/{version}/{path+}";

    private static final Pattern ACCEPTS_GZIP = Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

    private final Map<String, Page> pages = Map.of(CHECKOUT, Page.load("checkout"), CONSOLE, Page.load("console"));
    private final String contentSecurityPolicy;

    StaticFiles(URI socket) {
        this.contentSecurityPolicy = String.join(
                "; ",
                "default-src 'none'",
                "script-src 'self'",
                "style-src 'self'",
                // Wallets announce their icons as data URIs.
                "img-src 'self' data:",
                "connect-src 'self' " + socket.getScheme() + "://" + socket.getRawAuthority(),
                "base-uri 'none'",
                "form-action 'none'",
                "frame-ancestors 'none'",
                // With no policy allowed, the browser refuses to parse any string as markup.
                "require-trusted-types-for 'script'",
                "trusted-types 'none'");
    }

    Set<String> routeKeys() {
        return Set.of(CHECKOUT, CONSOLE, ASSET);
    }

    APIGatewayV2HTTPResponse answer(APIGatewayV2HTTPEvent event) {
        Page page = pages.get(event.getRouteKey());
        if (page != null) return response(200, "text/html", "no-store", page.html());
        Map<String, String> path = event.getPathParameters();
        return pages.values().stream()
                .filter(owner -> owner.version().equals(path.get("version")))
                .flatMap(owner -> owner.files().stream())
                .filter(file -> file.path().equals(path.get("path")))
                .findFirst()
                .map(file -> asset(file, event))
                .orElseGet(() -> response(404, "text/plain", "no-store", "There is no such file. Reload the page."));
    }

    /** An HTTP API compresses nothing itself. */
    private APIGatewayV2HTTPResponse asset(WebFile file, APIGatewayV2HTTPEvent event) {
        Map<String, String> headers = requireNonNullElse(event.getHeaders(), Map.of());
        boolean gzip = ACCEPTS_GZIP
                .matcher(headers.getOrDefault("accept-encoding", ""))
                .find();
        APIGatewayV2HTTPResponse response = response(
                200, file.mediaType(), "public, max-age=31536000, immutable", gzip ? file.gzipBase64() : file.text());
        response.setIsBase64Encoded(gzip);
        response.getHeaders().put("vary", "accept-encoding");
        if (gzip) response.getHeaders().put("content-encoding", "gzip");
        return response;
    }

    private APIGatewayV2HTTPResponse response(int status, String mediaType, String caching, String body) {
        return APIGatewayV2HTTPResponse.builder()
                .withStatusCode(status)
                .withHeaders(new HashMap<>(Map.of(
                        "content-type",
                        mediaType + "; charset=utf-8",
                        "cache-control",
                        caching,
                        "content-security-policy",
                        contentSecurityPolicy,
                        // A checkout's address holds its token.
                        "referrer-policy",
                        "no-referrer",
                        "x-content-type-options",
                        "nosniff",
                        "x-robots-tag",
                        "noindex")))
                .withBody(body)
                .build();
    }
}
