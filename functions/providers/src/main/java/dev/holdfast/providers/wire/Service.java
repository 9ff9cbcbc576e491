package dev.holdfast.providers.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.ProviderFailure.Kind;
import dev.holdfast.providers.RetrySettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A provider's HTTP API: its address, its guard, and the wording of its failures. */
public final class Service {
    private static final int MAX_QUOTE = 200;
    private static final Pattern HEADER_VALUE = Pattern.compile("[\\x20-\\x7e]*");

    private final String name;
    private final String baseUrl;
    private final List<String> secrets;
    private final Duration timeout;
    private final CallGuard guard;

    /** The secrets are kept out of every message, even if the provider echoes them. */
    public Service(
            String name,
            String baseUrl,
            List<String> secrets,
            RetrySettings retries,
            Optional<Integer> callsPerSecond,
            Clock clock) {
        this.name = name;
        this.baseUrl = checkedUrl(name, baseUrl);
        this.secrets = secrets.stream().filter(secret -> !secret.isBlank()).toList();
        this.timeout = retries.timeout();
        this.guard = new CallGuard(name, retries, callsPerSecond, clock);
    }

    /** A credential as it goes in a header. The HTTP client's own complaint about a bad one would quote it. */
    public static String headerValue(String setting, String value) {
        if (HEADER_VALUE.matcher(value.strip()).matches()) return value.strip();
        throw new IllegalArgumentException(setting + " must be printable ASCII on one line");
    }

    /** Text as one path segment or query value. */
    public static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public Reply get(String path, Map<String, String> headers) {
        HttpRequest request = request(path, headers).build();
        return guard.withRetries(() -> Exchange.send(name, request, timeout));
    }

    /** A POST that changes nothing, and so may be repeated. */
    public Reply ask(String path, Map<String, String> headers, JsonNode body) {
        HttpRequest request = request(path, headers, body);
        return guard.withRetries(() -> Exchange.send(name, request, timeout));
    }

    public Reply post(String path, Map<String, String> headers, JsonNode body) {
        HttpRequest request = request(path, headers, body);
        return guard.once(() -> Exchange.send(name, request, timeout));
    }

    /** A POST that moves money, where an unclear outcome costs an operator's time. */
    public Reply postCarefully(String path, Map<String, String> headers, JsonNode body, Duration limit) {
        HttpRequest request = request(path, headers, body);
        return guard.once(() -> Exchange.sendOnNewConnection(name, request, limit));
    }

    /** Reads a successful answer. Any other becomes the failure that its status stands for. */
    public <T> T read(Reply reply, String explanation, Function<Document, T> reader) {
        if (!reply.ok()) throw failure(kindOf(reply.status()), reply, explanation);
        try {
            return reader.apply(reply.body().orElseThrow(() -> new Unreadable("it is not JSON")));
        } catch (Unreadable e) {
            throw new ProviderFailure(Kind.BAD_ANSWER, name + "'s answer cannot be used: " + e.reason());
        }
    }

    public ProviderFailure failure(Kind kind, Reply reply, String explanation) {
        String quote = quote(explanation);
        return new ProviderFailure(
                kind, name + " answered HTTP " + reply.status() + (quote.isEmpty() ? "" : ": " + quote));
    }

    /** A provider's own words, cut to one short line without credentials, URLs or a stack trace. */
    public String quote(String words) {
        String text = words;
        for (String secret : secrets) text = text.replace(secret, "[hidden]");
        text = text.replaceFirst("(?s)(Traceback|\\R).*", "")
                .replaceAll("\\w{1,16}://\\S+", "[url]")
                .replaceAll("\\p{C}", " ")
                .strip();
        return text.length() > MAX_QUOTE ? text.substring(0, MAX_QUOTE) + "..." : text;
    }

    /** Only statuses that prove a refusal count as one: a proxy's 408 or 499 may follow a call that went through. */
    private static Kind kindOf(int status) {
        return switch (status) {
            case 401 -> Kind.UNAUTHORIZED;
            case 429 -> Kind.THROTTLED;
            case 301, 307, 308, 400, 403, 404, 405, 409, 413, 415, 422, 423 -> Kind.REFUSED;
            default -> Kind.BAD_ANSWER;
        };
    }

    private HttpRequest request(String path, Map<String, String> headers, JsonNode body) {
        return request(path, headers)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
                .build();
    }

    private HttpRequest.Builder request(String path, Map<String, String> headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(baseUrl + path)).header("Accept", "application/json");
        headers.forEach(request::header);
        return request;
    }

    private static String checkedUrl(String name, String text) {
        String complaint = name + "'s URL must be http(s)://host[:port][/path], without credentials or a query";
        try {
            var url = new URI(text.strip().replaceFirst("/+$", ""));
            boolean web = "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme());
            boolean plain = url.getUserInfo() == null && url.getQuery() == null && url.getFragment() == null;
            if (web && plain && url.getHost() != null) return url.toString();
        } catch (URISyntaxException quotesTheUrl) {
            throw new IllegalArgumentException(complaint);
        }
        throw new IllegalArgumentException(complaint);
    }
}
