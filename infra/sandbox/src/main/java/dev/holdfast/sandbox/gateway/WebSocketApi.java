package dev.holdfast.sandbox.gateway;

import dev.holdfast.sandbox.lambda.Functions;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The template's WebSocket API.
 *
 * @param selector the JSON pointer of the field that chooses a message's route
 */
public record WebSocketApi(String id, String stage, String selector, Map<String, LambdaFunction> routes) {
    public static Optional<WebSocketApi> of(Stack stack, Functions functions) {
        return stack.resources(Resource.API).stream()
                .filter(api -> api.property("ProtocolType").asText().equals("WEBSOCKET"))
                .findFirst()
                .map(api -> read(api, stack, functions));
    }

    private static WebSocketApi read(Resource api, Stack stack, Functions functions) {
        var routes = new HashMap<String, LambdaFunction>();
        for (Resource route : partsOf(api, stack, Resource.ROUTE)) {
            LambdaFunction function = partsOf(api, stack, Resource.INTEGRATION).stream()
                    .filter(integration ->
                            route.property("Target").asText().equals("integrations/" + integration.ref()))
                    .flatMap(integration ->
                            functions.all().stream().filter(candidate -> invokes(integration, candidate)))
                    .findFirst()
                    .orElseThrow(() -> new SandboxException("The route " + route.id() + " leads to no function."));
            routes.put(route.property("RouteKey").asText(), function);
        }
        String stage = partsOf(api, stack, Resource.STAGE).stream()
                .map(Resource::ref)
                .findFirst()
                .orElseThrow(() -> new SandboxException(api.id() + " has no stage."));
        String field = api.property("RouteSelectionExpression").asText().replaceAll("^\\$\\{?request\\.body|}$", "");
        if (!field.startsWith("."))
            throw new SandboxException("The sandbox selects routes only by $request.body.FIELD.");
        return new WebSocketApi(api.ref(), stage, field.replace('.', '/'), routes);
    }

    private static List<Resource> partsOf(Resource api, Stack stack, String type) {
        return stack.resources(type).stream()
                .filter(part -> part.property("ApiId").asText().equals(api.ref()))
                .toList();
    }

    private static boolean invokes(Resource integration, LambdaFunction function) {
        return integration
                .property("IntegrationUri")
                .asText()
                .matches(".*" + Pattern.quote(function.resource().arn()) + "[:/].*");
    }

    String routeKey(String message) {
        String selected = Json.parse(message).at(selector).asText();
        return routes.containsKey(selected) && !selected.startsWith("$") ? selected : "$default";
    }
}
