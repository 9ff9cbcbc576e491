package dev.holdfast.runtime.priming;

import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import dev.holdfast.runtime.config.AwsClients;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.crac.Core;
import org.crac.Resource;

/**
 * Rehearses a function's usual requests before the snapshot, so that the first real one finds its classes loaded and
 * compiled. The rehearsal runs on a second handler whose AWS endpoints are an {@link AwsStub} on loopback: it writes
 * nothing, and leaves no secret, id or connection behind in the handler that serves.
 */
public final class Priming implements Resource {
    private static final int ROUNDS = 300;

    private final Map<String, String> environment;
    private final AwsClients servingClients;
    private final Function<Map<String, String>, Rehearsal> rehearsal;

    /**
     * What is rehearsed.
     *
     * @param calls each invokes the second handler, and sums up its answer in a number
     * @param reads the answers to DynamoDB's reads, by operation and the table's variable, as in {@code Query JOURNAL_TABLE}
     */
    public record Rehearsal(List<IntSupplier> calls, Map<String, String> reads) {
        /** Each call gives its HTTP status. */
        public static Rehearsal ofRequests(
                RequestHandler<APIGatewayV2HTTPEvent, APIGatewayV2HTTPResponse> handler,
                List<APIGatewayV2HTTPEvent> requests,
                Map<String, String> reads) {
            return new Rehearsal(
                    requests.stream()
                            .<IntSupplier>map(request -> () -> handler.handleRequest(request, new SilentContext())
                                    .getStatusCode())
                            .toList(),
                    reads);
        }
    }

    private Priming(
            Map<String, String> environment,
            AwsClients servingClients,
            Function<Map<String, String>, Rehearsal> rehearsal) {
        this.environment = environment;
        this.servingClients = servingClients;
        this.rehearsal = rehearsal;
    }

    /** The caller keeps the result, because the runtime holds its hooks only weakly. */
    public static Priming register(
            Map<String, String> environment,
            AwsClients servingClients,
            Function<Map<String, String>, Rehearsal> rehearsal) {
        Priming priming = new Priming(environment, servingClients, rehearsal);
        if ("snap-start".equals(environment.get("AWS_LAMBDA_INITIALIZATION_TYPE")))
            Core.getGlobalContext().register(priming);
        return priming;
    }

    public static APIGatewayV2HTTPEvent request(
            String routeKey, Map<String, String> pathParameters, Map<String, String> headers, String body) {
        var http = APIGatewayV2HTTPEvent.RequestContext.Http.builder()
                .withMethod(routeKey.substring(0, routeKey.indexOf(' ')))
                .build();
        return APIGatewayV2HTTPEvent.builder()
                .withRouteKey(routeKey)
                .withPathParameters(pathParameters)
                .withHeaders(headers)
                .withBody(body)
                .withRequestContext(APIGatewayV2HTTPEvent.RequestContext.builder()
                        .withDomainName("rehearsal.invalid")
                        .withHttp(http)
                        .build())
                .build();
    }

    /** Returns what the rehearsed calls gave. */
    public Set<Integer> rehearse(int rounds) throws IOException {
        Set<Integer> outcomes = new TreeSet<>();
        try (AwsStub aws = new AwsStub()) {
            Rehearsal planned = rehearsal.apply(aws.environmentFor(environment));
            aws.answerReadsWith(planned.reads());
            for (int round = 0; round < rounds; round++) {
                planned.calls().forEach(call -> outcomes.add(call.getAsInt()));
            }
        }
        servingClients.buildAll();
        return outcomes;
    }

    @Override
    public void beforeCheckpoint(org.crac.Context<? extends Resource> context) {
        try {
            rehearse(ROUNDS);
        } catch (IOException | RuntimeException | LinkageError failure) {
            // A slower first request is better than a version that cannot be published.
            System.err.println("{\"level\":\"WARN\",\"message\":\"Priming failed\",\"error\":\""
                    + failure.getClass().getName() + "\"}");
        }
    }

    @Override
    public void afterRestore(org.crac.Context<? extends Resource> context) {
        // Secrets are fetched, connections opened and generators seeded on first use, which comes after this.
    }
}
