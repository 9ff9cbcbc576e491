package dev.holdfast.sandbox.playground;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.support.Tokens;
import dev.holdfast.servers.DevChain;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;

/** Serves the start page, and adds the test wallet to the deployed pages on their way out. */
public final class Playground {
    private static final String PREFIX = "/sandbox/play/";
    private static final Pattern FILE = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(js|css|svg|html)");
    private static final Map<String, String> MEDIA_TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml", "html", "text/html");
    private static final String WALLET_SCRIPT =
            "<script type=\"module\" src=\"" + PREFIX + "start/inject.js\"></script>";
    private static final int MAX_BODY_BYTES = 256 * 1024;

    private final List<DevChain> chains;
    private final TestWallet wallet;
    private final Tokens tokens;

    public Playground(List<DevChain> chains, Tokens tokens) {
        this.chains = chains;
        this.wallet = new TestWallet(chains);
        this.tokens = tokens;
    }

    public Optional<Reply> answer(Request request) throws IOException {
        String path = Requests.rawPath(request);
        boolean reads = request.getMethod().equals("GET");
        if (reads && path.equals("/")) return file("start/index.html");
        if (!path.startsWith(PREFIX)) return Optional.empty();
        String name = path.substring(PREFIX.length());
        if (reads) return name.equals("tokens") ? Optional.of(tokens()) : file(name);

        JsonNode body = Json.parse(Requests.body(request, MAX_BODY_BYTES).orElse(new byte[0]));
        if (name.equals("wallet")) return Optional.of(wallet.answer(body));
        if (!name.equals("finality")) return Optional.empty();
        chains.forEach(DevChain::reachFinality);
        return Optional.of(Reply.success(Json.object()));
    }

    /** Only a frame on the start page gets a looser policy than a deployed page has. */
    public Reply decorate(Request request, Reply reply) {
        String path = Requests.rawPath(request);
        if (!reply.ok() || !(path.startsWith("/pay/") || path.equals("/console"))) return reply;
        boolean framed = Requests.header(request, "sec-fetch-dest").equals("iframe");
        List<Map.Entry<String, String>> headers = reply.headers().stream()
                .map(header -> framed
                        ? Map.entry(
                                header.getKey(),
                                header.getValue().replace("frame-ancestors 'none'", "frame-ancestors 'self'"))
                        : header)
                .toList();
        String page = new String(reply.body(), UTF_8).replace("</head>", WALLET_SCRIPT + "\n</head>");
        return new Reply(reply.status(), headers, page.getBytes(UTF_8));
    }

    private Reply tokens() {

        return Reply.success(Json.object()
                .put("marketplace", tokens.issue("marketplace", "service"))
                .put("buyer", tokens.issue("buyer-1", "user"))
                .put("seller", tokens.issue("seller-1", "user"))
                .put("admin-1", tokens.issue("admin-1", "admin"))
                .put("admin-2", tokens.issue("admin-2", "admin")));
    }

    private static Optional<Reply> file(String name) throws IOException {
        Matcher known = FILE.matcher(name);
        if (!known.matches()) return Optional.empty();
        try (InputStream source = Playground.class.getResourceAsStream("/playground/" + name)) {
            if (source == null) return Optional.empty();
            return Optional.of(
                    Reply.of(200, MEDIA_TYPES.get(known.group(1)) + "; charset=utf-8", source.readAllBytes()));
        }
    }
}
