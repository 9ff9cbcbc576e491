package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps each POST and answers it with the status that the last PUT named. A GET shows what it has. */
public final class Inbox implements RequestHandler<APIGatewayV2HTTPEvent, Object> {
    private final List<Map<String, Object>> received = new CopyOnWriteArrayList<>();
    private final Map<String, String> environment;
    private volatile int status = 202;

    public Inbox() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Inbox(Map<String, String> environment, Clock clock) {
        this.environment = environment;
    }

    @Override
    public Object handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        String method = event.getRequestContext().getHttp().getMethod();
        if (method.equals("GET")) return Map.of("received", received, "environment", environment);
        if (method.equals("PUT")) status = Integer.parseInt(event.getBody());
        else received.add(Map.of("headers", event.getHeaders(), "body", event.getBody()));
        return APIGatewayV2HTTPResponse.builder().withStatusCode(status).build();
    }
}
