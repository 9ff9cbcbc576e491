package dev.holdfast.e2e;

import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.template.Endpoints;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Template;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The HTTP routes of template.yaml, without the default route, which has no path. */
final class RoutesOfTemplate {
    /** For the parameters that have no default. Nothing listens there, and nothing is called. */
    private static final String NOWHERE = "127.0.0.1:1";

    private RoutesOfTemplate() {}

    /** Those that have HTTP routes. */
    static List<Resource> functions() {
        return Template.read(SandboxOptions.temporary().template())
                .resolve(
                        Map.of(),
                        Map.of("EscrowWallet", Market.freshAddress(), "RpcUrls", "bsc=http://" + NOWHERE),
                        new Endpoints(NOWHERE, NOWHERE))
                .resources(Resource.FUNCTION)
                .stream()
                .filter(function -> !of(function).isEmpty())
                .toList();
    }

    /** As API Gateway writes them. */
    static Set<String> of(Resource function) {
        return function.events("HttpApi").values().stream()
                .filter(event -> event.has("Path"))
                .map(event ->
                        event.path("Method").asText() + " " + event.path("Path").asText())
                .collect(Collectors.toSet());
    }

    /** As OpenAPI writes them, which has no mark for a greedy variable. */
    static Set<String> all() {
        return functions().stream()
                .flatMap(function -> of(function).stream())
                .map(key -> key.replace("+}", "}"))
                .collect(Collectors.toSet());
    }
}
