package dev.holdfast.e2e;

import com.amazonaws.services.lambda.runtime.ClientContext;
import com.amazonaws.services.lambda.runtime.CognitoIdentity;
import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.LambdaLogger;
import com.amazonaws.services.lambda.runtime.tests.EventLoader;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Json;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.stream.Stream;

/** Calls a handler in this JVM, with an event that AWS's test library has read. */
final class SampleInvoker implements Context, LambdaLogger {
    private final FunctionSpec function;

    private SampleInvoker(FunctionSpec function) {
        this.function = function;
    }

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
            Object result =
                    method.invoke(handler, load(event, method.getParameterTypes()[0]), new SampleInvoker(function));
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

    @Override
    public String getAwsRequestId() {
        return "sample";
    }

    @Override
    public String getLogGroupName() {
        return "sample";
    }

    @Override
    public String getLogStreamName() {
        return "sample";
    }

    @Override
    public String getFunctionName() {
        return function.handler();
    }

    @Override
    public String getFunctionVersion() {
        return "1";
    }

    @Override
    public String getInvokedFunctionArn() {
        return "sample";
    }

    @Override
    public CognitoIdentity getIdentity() {
        return null;
    }

    @Override
    public ClientContext getClientContext() {
        return null;
    }

    @Override
    public int getRemainingTimeInMillis() {
        return function.timeoutSeconds() * 1000;
    }

    @Override
    public int getMemoryLimitInMB() {
        return 512;
    }

    @Override
    public LambdaLogger getLogger() {
        return this;
    }

    @Override
    public void log(String message) {
        if (!message.contains("\"level\":\"INFO\"")) System.out.print(message);
    }

    @Override
    public void log(byte[] message) {
        log(new String(message, StandardCharsets.UTF_8));
    }
}
