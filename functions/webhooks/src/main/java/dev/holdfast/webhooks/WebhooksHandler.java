package dev.holdfast.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import dev.holdfast.adapters.config.AwsClients;
import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.adapters.inbox.Delivery;
import dev.holdfast.adapters.inbox.Inbox;
import dev.holdfast.adapters.priming.Priming;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.providers.Verdict;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import software.amazon.awssdk.core.exception.SdkException;

/**
 * Verifies, stores, queues and acknowledges, and nothing more: Request Network waits five seconds and gives up for good
 * after four tries. It parses no JSON and loads no chain code.
 */
public final class WebhooksHandler implements RequestHandler<APIGatewayV2HTTPEvent, APIGatewayV2HTTPResponse> {
    private static final int MAX_BODY_BYTES = 256 * 1024;
    private static final String BASE = "POST /api/payment/";
    /** SHKeeper sends again until the answer is exactly 202. */
    private static final Map<String, Sender> SENDERS = Map.of(
            BASE + "shkeeper/webhook", new Sender(Provider.SHKEEPER, 202),
            BASE + "shkeeper/payout/webhook", new Sender(Provider.SHKEEPER, 202),
            BASE + "request-network/webhook", new Sender(Provider.REQUEST_NETWORK, 200));

    private record Sender(Provider provider, int acknowledgement) {}

    private final Clock clock;
    private final Verifiers verifiers;
    private final Inbox inbox;
    private final Priming priming;

    public WebhooksHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public WebhooksHandler(Map<String, String> variables, Clock clock) {
        Environment environment = new Environment(variables);
        AwsClients aws = new AwsClients(environment);
        this.clock = clock;
        this.verifiers = new Verifiers(environment, new Secrets(aws, environment, clock));
        this.inbox = new Inbox(aws, environment);
        this.priming = Priming.register(
                variables,
                aws,
                standIn -> Priming.Rehearsal.ofRequests(
                        new WebhooksHandler(standIn, clock), Rehearsals.requests(clock.instant()), Map.of()));
    }

    public Priming priming() {
        return priming;
    }

    public Set<String> routeKeys() {
        return SENDERS.keySet();
    }

    @Override
    public APIGatewayV2HTTPResponse handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        Sender sender = SENDERS.get(event.getRouteKey());
        if (sender == null) return error(404, "not_found", "No such route");
        String text = requireNonNullElse(event.getBody(), "");
        byte[] body = event.getIsBase64Encoded() ? Base64.getDecoder().decode(text) : text.getBytes(UTF_8);
        if (body.length > MAX_BODY_BYTES) return error(413, "body_too_large", "The body is larger than 256 KB");
        Map<String, String> headers = requireNonNullElse(event.getHeaders(), Map.of());
        Instant now = clock.instant();
        try {
            Verdict verdict = verifiers.verify(sender.provider(), headers, body, now);
            if (!verdict.authentic()) {
                log(context, "WARN", sender, "Refused: " + verdict);
                return error(
                        401,
                        "invalid_signature",
                        verdict == Verdict.STALE
                                ? "The signature's timestamp is more than five minutes off"
                                : "The signature is missing or wrong");
            }
            Delivery delivery = delivery(sender.provider(), headers, body, now);
            inbox.accept(delivery);
            log(context, "INFO", sender, "Stored " + delivery.id());
            return answer(sender.acknowledgement(), "{\"success\":true}");
        } catch (SdkException unavailable) {
            log(
                    context,
                    "ERROR",
                    sender,
                    "Not stored: " + unavailable.getClass().getSimpleName());
            return error(503, "storage_unavailable", "The delivery could not be stored; send it again");
        }
    }

    private static Delivery delivery(Provider provider, Map<String, String> headers, byte[] body, Instant now) {
        var said = dev.holdfast.providers.requestnetwork.Delivery.of(
                provider == Provider.REQUEST_NETWORK ? headers : Map.of());
        return new Delivery(
                provider, said.id().orElse(null), said.retryCount(), said.test(), ByteBuffer.wrap(body), now);
    }

    /** Nothing that a caller wrote goes into these lines or answers, so they need no escaping. */
    private static void log(Context context, String level, Sender sender, String message) {
        context.getLogger()
                .log("{\"level\":\"" + level + "\",\"message\":\"" + message + "\",\"provider\":\""
                        + sender.provider().id() + "\",\"requestId\":\"" + context.getAwsRequestId() + "\"}\n");
    }

    private static APIGatewayV2HTTPResponse error(int status, String code, String message) {
        return answer(status, "{\"success\":false,\"code\":\"" + code + "\",\"message\":\"" + message + "\"}");
    }

    private static APIGatewayV2HTTPResponse answer(int status, String body) {
        return APIGatewayV2HTTPResponse.builder()
                .withStatusCode(status)
                .withHeaders(Map.of("content-type", "application/json; charset=utf-8"))
                .withBody(body)
                .build();
    }
}
