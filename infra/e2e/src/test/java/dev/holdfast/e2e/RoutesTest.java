package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.sandbox.template.Resource;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The description, the template and the handlers name the same routes. */
class RoutesTest {
    static Stream<Named<Resource>> functions() {
        return RoutesOfTemplate.functions().stream().map(function -> Named.of(function.id(), function));
    }

    @Test
    void theDescriptionHasExactlyTheTemplatesRoutes() {
        assertThat(OpenApi.published().routeKeys())
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(RoutesOfTemplate.all());
    }

    @ParameterizedTest
    @MethodSource("functions")
    void aHandlerAnswersExactlyTheRoutesThatTheTemplateSendsIt(Resource function) throws ReflectiveOperationException {
        Map<String, String> environment = new HashMap<>();
        function.property("Environment")
                .path("Variables")
                .forEachEntry((name, value) -> environment.put(name, value.asText()));
        Class<?> type = Class.forName(function.property("Handler").asText().replaceFirst("::.*", ""));
        Object handler = type.getConstructor(Map.class, Clock.class).newInstance(environment, Clock.systemUTC());
        Set<?> answered = (Set<?>) type.getMethod("routeKeys").invoke(handler);

        assertThat(answered.stream().map(String.class::cast))
                .containsExactlyInAnyOrderElementsOf(RoutesOfTemplate.of(function));
    }
}
