package dev.holdfast.e2e;

import com.amazonaws.services.lambda.runtime.tests.EventLoader;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Json;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.stream.Stream;

/** Calls a handler in this JVM, with an event that AWS's test library has read. */
final class SampleInvoker {
    private SampleInvoker() {}

    static String invoke(FunctionSpec function, String event, Clock clock) {
        try {
            Class<?> type = Class.forName(function.handler().replaceFirst("::.*", ""));
            Method method = Stream.of(type.getMethods())
                    .filter(candidate -> candidate.getName().equals("handleRequest")
                            && candidate.getParameterTypes()[0] != Object.class)
                    .findFirst()
                    .orElseThrow();
            Object handler = type.getConstructor(Map.class, Clock.class).newInstance(function.environment(), clock);
            method.setAccessible(true);
            Object result = method.invoke(handler, load(event, method.getParameterTypes()[0]), new SilentContext());
            return Json.MAPPER.writeValueAsString(result);
        } catch (ReflectiveOperationException | IOException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object load(String event, Class<?> type) throws IOException {
        Path file = Files.writeString(Files.createTempFile("event", ".json"), event);
        try {
            return EventLoader.loadEvent(file.toString(), type);
        } finally {
            Files.delete(file);
        }
    }
}
