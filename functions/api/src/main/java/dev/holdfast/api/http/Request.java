package dev.holdfast.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.Lazy;
import dev.holdfast.api.auth.Caller;
import dev.holdfast.api.auth.Tokens;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.journal.Sha256;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One HTTP request. Its body is parsed, and its token verified, when first asked for. */
public final class Request {
    private static final int MAX_BODY_BYTES = 256 * 1024;
    private static final int MAX_KEY_LENGTH = 255;
    private static final int STORED_DIGEST_LENGTH = 32;
    private static final Pattern BEARER = Pattern.compile("(?i)bearer\\s+(\\S+)");

    private final APIGatewayV2HTTPEvent event;
    private final Context context;
    private final Lazy<Caller> caller;
    private final Lazy<JsonNode> json = new Lazy<>(this::parse);

    public Request(APIGatewayV2HTTPEvent event, Context context, Supplier<Tokens> tokens) {
        this.event = event;
        this.context = context;
        this.caller = new Lazy<>(() -> tokens.get().verify(bearerToken()));
    }

    public Context context() {
        return context;
    }

    public String route() {
        return event.getRouteKey();
    }

    public String method() {
        return event.getRequestContext().getHttp().getMethod();
    }

    public Actor actor() {
        return caller.get().actor();
    }

    public Optional<String> header(String lowerCaseName) {
        return Optional.ofNullable(orEmpty(event.getHeaders()).get(lowerCaseName))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }

    public Fields path() {
        return Fields.of(orEmpty(event.getPathParameters()));
    }

    /** The payment or instruction that the path names. */
    public String id() {
        return path().ownId("id");
    }

    public Fields query() {
        return Fields.of(orEmpty(event.getQueryStringParameters()));
    }

    public Fields body() {
        return Fields.of(json.get());
    }

    /** The exact bytes that were sent. */
    public byte[] rawBody() {
        String body = requireNonNullElse(event.getBody(), "");
        byte[] bytes = event.getIsBase64Encoded() ? Base64.getDecoder().decode(body) : body.getBytes(UTF_8);
        if (bytes.length > MAX_BODY_BYTES)
            throw new Refusal(Refusal.Kind.TOO_LARGE, "body_too_large", "The body is larger than 256 KB", null);
        return bytes;
    }

    /** The scheme and host under which the caller reached the API. */
    public String baseUrl() {
        return header("x-forwarded-proto").orElse("https") + "://"
                + event.getRequestContext().getDomainName();
    }

    public String apiUrl() {
        return baseUrl() + Routes.BASE;
    }

    /** A key is its caller's own, and stands for one route, path and body. */
    public Command command() {
        Actor actor = actor();
        // A route that takes no fields still refuses a broken body, and before anything is written.
        JsonNode body = json.get();
        Idempotency idempotency = header("idempotency-key")
                .map(key -> {
                    if (key.length() > MAX_KEY_LENGTH)
                        throw Refusal.badInput(
                                "invalid_field",
                                "Idempotency-Key",
                                "Idempotency-Key must be at most " + MAX_KEY_LENGTH + " characters");
                    String path = new TreeMap<>(orEmpty(event.getPathParameters())).toString();
                    return new Idempotency(
                            digest(actor.role().name(), actor.id(), key),
                            digest(route(), path, body.isEmpty() ? "" : Json.canonical(body)));
                })
                .orElse(null);
        return new Command(actor, route().replace(Routes.BASE, ""), idempotency);
    }

    private JsonNode parse() {
        // The gateway has put this character wherever the bytes were not UTF-8.
        if (!event.getIsBase64Encoded()
                && requireNonNullElse(event.getBody(), "").indexOf('\ufffd') >= 0) {
            throw new Refusal(Refusal.Kind.BAD_INPUT, "invalid_json", "The body is not UTF-8 text", null);
        }
        JsonNode body = Json.parse(rawBody());
        Fields.of(body);
        return body;
    }

    private String bearerToken() {
        return header("authorization")
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(bearer -> bearer.group(1))
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.UNAUTHENTICATED,
                        "missing_token",
                        "The Authorization header must hold a Bearer token",
                        null));
    }

    private static String digest(String... fields) {
        return Sha256.ofFields(fields).substring(0, STORED_DIGEST_LENGTH);
    }

    private static Map<String, String> orEmpty(@Nullable Map<String, String> map) {
        return map == null ? Map.of() : map;
    }
}
