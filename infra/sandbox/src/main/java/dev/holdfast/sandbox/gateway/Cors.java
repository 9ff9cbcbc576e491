package dev.holdfast.sandbox.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;

/** An HTTP API's CorsConfiguration. With one, the gateway answers preflights and overrides a function's CORS headers. */
final class Cors {
    private final JsonNode settings;

    Cors(JsonNode configuration) {
        if (!configuration.asBoolean()) {
            settings = configuration;
            return;
        }
        settings = Json.object().put("AllowOrigins", "*");
    }

    boolean isPreflight(Request request) {
        return settings.isObject()
                && request.getMethod().equals("OPTIONS")
                && request.getHeaders().contains("Origin")
                && request.getHeaders().contains("Access-Control-Request-Method");
    }

    Reply preflight(Request request) {
        Reply reply = Reply.empty(204);
        List<String> headers = Stream.of(Requests.header(request, "Access-Control-Request-Headers")
                        .split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        boolean allowed = allowsOrigin(request)
                && lists("AllowMethods", Requests.header(request, "Access-Control-Request-Method"))
                && headers.stream().allMatch(name -> lists("AllowHeaders", name));
        if (!allowed) return reply;
        reply = copy(reply, "AllowMethods", "access-control-allow-methods");
        reply = copy(reply, "MaxAge", "access-control-max-age");
        // To a browser, a star here does not cover Authorization.
        reply = lists("AllowHeaders", "*")
                ? reply.with("access-control-allow-headers", String.join(",", headers))
                : copy(reply, "AllowHeaders", "access-control-allow-headers");
        return withOrigin(request, reply);
    }

    Reply decorate(Request request, Reply reply) {
        if (!settings.isObject()) return reply;
        var kept = reply.headers().stream()
                .filter(header -> !header.getKey().startsWith("access-control-"))
                .toList();
        var bare = new Reply(reply.status(), kept, reply.body());
        return allowsOrigin(request)
                ? copy(withOrigin(request, bare), "ExposeHeaders", "access-control-expose-headers")
                : bare;
    }

    private Reply withOrigin(Request request, Reply reply) {
        if (lists("AllowOrigins", "*")) return reply.with("access-control-allow-origin", "*");
        Reply named = reply.with("access-control-allow-origin", Requests.header(request, "Origin"))
                .with("vary", "origin");
        return settings.path("AllowCredentials").asBoolean()
                ? named.with("access-control-allow-credentials", "true")
                : named;
    }

    private boolean allowsOrigin(Request request) {
        String origin = Requests.header(request, "Origin");
        return !origin.isEmpty()
                && (lists("AllowOrigins", origin) || lists("AllowOrigins", origin.replaceFirst("://.*", "://*")));
    }

    private boolean lists(String setting, String value) {
        return Json.texts(settings.path(setting)).stream()
                .anyMatch(item -> item.equals("*") || item.equalsIgnoreCase(value));
    }

    private Reply copy(Reply reply, String setting, String header) {
        List<String> values = Json.texts(settings.path(setting));
        return values.isEmpty() ? reply : reply.with(header, String.join(",", values));
    }
}
