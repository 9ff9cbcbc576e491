package dev.holdfast.adapters.http;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** A function's routes, each of which says who may call it. That is checked before the body is looked at. */
public final class Routes {
    public static final String BASE = "/api/payment";

    private final Map<String, Function<Request, Response>> byKey = new LinkedHashMap<>();

    /** {@code route} is a method and a path below the base, such as {@code POST /intents}. */
    public void open(String route, Function<Request, Response> endpoint) {
        byKey.put(keyOf(route), endpoint);
    }

    public static String keyOf(String route) {
        return route.replaceFirst(" /", " " + BASE + "/").replaceFirst("/$", "");
    }

    /** For any valid token. The use case decides what its holder may see. */
    public void signedIn(String route, Function<Request, Response> endpoint) {
        restricted(route, endpoint, Actor.Role.values());
    }

    /** For the marketplace's users and staff, but not for a payment link. */
    public void users(String route, Function<Request, Response> endpoint) {
        restricted(route, endpoint, Actor.Role.USER, Actor.Role.SERVICE, Actor.Role.ADMIN);
    }

    public void staff(String route, Function<Request, Response> endpoint) {
        restricted(route, endpoint, Actor.Role.SERVICE, Actor.Role.ADMIN);
    }

    public void admin(String route, Function<Request, Response> endpoint) {
        restricted(route, endpoint, Actor.Role.ADMIN);
    }

    /** As API Gateway writes them. */
    public Set<String> keys() {
        return Collections.unmodifiableSet(byKey.keySet());
    }

    Response answer(Request request) {
        Function<Request, Response> endpoint = byKey.get(request.route());
        if (endpoint == null) throw Refusal.notFound("route");
        return endpoint.apply(request);
    }

    private void restricted(String route, Function<Request, Response> endpoint, Actor.Role... roles) {
        open(route, request -> {
            request.actor().require(roles);
            return endpoint.apply(request);
        });
    }
}
