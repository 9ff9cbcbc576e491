package dev.holdfast.runtime;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import dev.holdfast.api.http.Cors;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.runtime.priming.AwsStub;
import dev.holdfast.runtime.priming.Priming;
import dev.holdfast.runtime.priming.SampleOrder;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.SdkException;

/** What every HTTP function shares. A caller learns why a request was refused, and never why it crashed. */
public abstract class ApiHandler implements RequestHandler<APIGatewayV2HTTPEvent, APIGatewayV2HTTPResponse> {
    private final Wiring wiring;
    private final Cors cors;
    private final Routes routes = new Routes();
    private @Nullable Priming priming;

    protected ApiHandler(Wiring wiring, List<BiConsumer<Wiring, Routes>> routeGroups) {
        this.wiring = wiring;
        this.cors = Cors.of(wiring.environment().list("CORS_ORIGINS"));
        routeGroups.forEach(group -> group.accept(wiring, routes));
    }

    /**
     * Has these requests rehearsed before a snapshot.
     *
     * @param newHandler makes another handler of the same kind
     * @param bodiesByRoute requests about {@link SampleOrder#REHEARSED}, from its buyer
     */
    protected final void rehearses(
            Map<String, String> environment,
            BiFunction<Map<String, String>, Clock, ApiHandler> newHandler,
            Map<String, String> bodiesByRoute) {
        SampleOrder order = SampleOrder.REHEARSED;
        priming = Priming.register(
                environment,
                wiring.aws(),
                stubbed -> Priming.Rehearsal.ofRequests(
                        newHandler.apply(stubbed, wiring.clock()),
                        bodiesByRoute.entrySet().stream()
                                .map(request -> order.request(request.getKey(), request.getValue(), AwsStub.KEY))
                                .toList(),
                        order.reads()));
    }

    public final Optional<Priming> priming() {
        return Optional.ofNullable(priming);
    }

    public final Set<String> routeKeys() {
        return routes.keys();
    }

    @Override
    public final APIGatewayV2HTTPResponse handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        Request request = new Request(event, context, wiring::tokens);
        Log log = wiring.log(context);
        Map<String, Object> fields = new HashMap<>(requireNonNullElse(event.getPathParameters(), Map.of()));
        fields.put("route", request.route());
        Response response = cors.apply(request, answer(request, log, fields));
        fields.put("status", response.status());
        log.info("Answered", fields);

        Map<String, String> headers =
                new HashMap<>(Map.of("cache-control", "no-store", "x-content-type-options", "nosniff"));
        headers.putAll(response.headers());
        return APIGatewayV2HTTPResponse.builder()
                .withStatusCode(response.status())
                .withHeaders(headers)
                .withBody(response.body())
                .build();
    }

    private Response answer(Request request, Log log, Map<String, Object> logFields) {
        try {
            if (request.method().equals("OPTIONS") && !routeKeys().contains(request.route())) return Cors.preflight();
            request.rawBody();
            return routes.answer(request);
        } catch (Refusal refusal) {
            logFields.put("code", refusal.code());
            return Response.of(refusal);
        } catch (ChainUnavailable unavailable) {
            log.error("A chain is unavailable", logFields, unavailable);
            return Response.of(unavailable.asRefusal());
        } catch (SdkException unavailable) {
            log.error("An AWS call failed", logFields, unavailable);
            return Response.error(
                    503, "storage_unavailable", "The outcome is unknown; try again with the same Idempotency-Key");
        } catch (RuntimeException bug) {
            log.error("The request failed", logFields, bug);
            return Response.error(500, "internal_error", "Something went wrong on our side");
        }
    }
}
