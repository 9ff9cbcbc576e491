package dev.holdfast.sandbox.lambda;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.serialization.PojoSerializer;
import com.amazonaws.services.lambda.runtime.serialization.events.LambdaEventSerializers;
import com.amazonaws.services.lambda.runtime.serialization.factories.JacksonFactory;
import com.fasterxml.jackson.databind.JavaType;
import dev.holdfast.sandbox.support.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A handler instance, between the serializers that Lambda's runtime would choose for it. */
final class LoadedHandler {
    private final RequestHandler<Object, Object> handler;
    private final PojoSerializer<Object> input;
    private final PojoSerializer<Object> output;

    @SuppressWarnings("unchecked") // The serializers are chosen from the handler's own type arguments.
    LoadedHandler(Class<?> type, Map<String, String> environment, Clock clock) throws ReflectiveOperationException {
        JavaType[] arguments = Json.MAPPER.constructType(type).findTypeParameters(RequestHandler.class);
        if (arguments.length != 2) throw new ClassCastException(type.getName() + " is not a RequestHandler<I, O>");
        // Lambda needs this one, although the sandbox calls the other.
        var unused = type.getConstructor();
        handler = (RequestHandler<Object, Object>)
                type.getConstructor(Map.class, Clock.class).newInstance(environment, clock);
        input = serializer(arguments[0], type.getClassLoader());
        output = serializer(arguments[1], type.getClassLoader());
    }

    byte[] call(byte[] event, Context context) {
        Object result = handler.handleRequest(input.fromJson(new ByteArrayInputStream(event)), context);
        if (result == null) return "null".getBytes(UTF_8);
        var bytes = new ByteArrayOutputStream();
        output.toJson(result, bytes);
        return bytes.toByteArray();
    }

    /** Reflective, to reach the loader's own copy of the library. That copy configures one mapper, hence the lock. */
    @SuppressWarnings("unchecked")
    private static PojoSerializer<Object> serializer(JavaType type, ClassLoader loader)
            throws ReflectiveOperationException {
        Class<?> events = loader.loadClass(LambdaEventSerializers.class.getName());
        Class<?> factory = loader.loadClass(JacksonFactory.class.getName());
        Class<?> raw = type.getRawClass();
        synchronized (events) {
            if ((boolean)
                    events.getMethod("isLambdaSupportedEvent", String.class).invoke(null, raw.getName())) {
                return (PojoSerializer<Object>) events.getMethod("serializerFor", Class.class, ClassLoader.class)
                        .invoke(null, raw, loader);
            }
            Object instance = factory.getMethod("getInstance").invoke(null);
            return (PojoSerializer<Object>)
                    factory.getMethod("getSerializer", Type.class).invoke(instance, reflected(type));
        }
    }

    /** The library has its own copy of Jackson, so a type crosses over in the JDK's terms. */
    private static Type reflected(JavaType type) {
        if (type.getBindings().isEmpty()) return type.getRawClass();
        return new ParameterizedType() {
            @Override
            public Type[] getActualTypeArguments() {
                return type.getBindings().getTypeParameters().stream()
                        .map(LoadedHandler::reflected)
                        .toArray(Type[]::new);
            }

            @Override
            public Type getRawType() {
                return type.getRawClass();
            }

            @Override
            public @Nullable Type getOwnerType() {
                return type.getRawClass().getDeclaringClass();
            }
        };
    }
}
