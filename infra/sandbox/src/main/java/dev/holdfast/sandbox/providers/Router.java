package dev.holdfast.sandbox.providers;

import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Routes by method and path, in which a star is one segment. The first that fits wins. */
public final class Router {
    private record Route(String name, String method, Pattern path, Function<Call, Reply> handler) {}

    /** A call and the route that it is for. */
    record Match(String name, Supplier<Reply> answer) {}

    private final String prefix;
    private final List<Route> routes = new ArrayList<>();

    public Router(String prefix) {
        this.prefix = prefix;
    }

    /** The route's calls are counted under its name. */
    public void on(String name, String method, String path, Function<Call, Reply> handler) {
        routes.add(new Route(name, method, Pattern.compile((prefix + path).replace("*", "([^/]+)")), handler));
    }

    /** A control, which answers with {@code {success, data}}. */
    public void control(String method, String path, Function<Call, Object> data) {
        on(
                method + " " + prefix + path,
                method,
                path,
                call -> Reply.success(Json.MAPPER.valueToTree(data.apply(call))));
    }

    List<String> names() {
        return routes.stream().map(Route::name).toList();
    }

    Optional<Match> match(Call call) {
        for (Route route : routes) {
            Matcher path = route.path().matcher(call.path());
            if (!route.method().equals(call.method()) || !path.matches()) continue;
            List<String> arguments = IntStream.rangeClosed(1, path.groupCount())
                    .mapToObj(group -> Requests.decodeSegment(path.group(group)))
                    .toList();
            return Optional.of(new Match(route.name(), () -> answer(route, call.with(arguments))));
        }
        return Optional.empty();
    }

    /** For controls: an unknown route is answered with the known ones. */
    public Reply answer(Call call) {
        return match(call)
                .map(match -> match.answer().get())
                .orElseGet(() -> Reply.error(404, "not_found", "The sandbox answers " + String.join(", ", names())));
    }

    private static Reply answer(Route route, Call call) {
        try {
            return route.handler().apply(call);
        } catch (Rejected rejected) {
            return rejected.reply();
        }
    }
}
