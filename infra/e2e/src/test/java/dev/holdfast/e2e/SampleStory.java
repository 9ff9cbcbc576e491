package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.cli.SampleEvents;
import dev.holdfast.cli.operator.Target;
import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import software.amazon.awssdk.services.sqs.model.Message;

/**
 * Takes one order through every function by its sample event. The sandbox's stream and queues are disconnected, so
 * that no effect can come from anything but the sample.
 */
final class SampleStory implements AutoCloseable {
    private static final String ORDER = "order-1001";

    final Map<String, FunctionSpec> functions;

    private final OutboundReceiver receiver = new OutboundReceiver();
    private final Market market;
    private final AwsClients aws;
    private final Caller buyer;
    private JsonNode intent;

    SampleStory(Path folder) throws IOException {
        Path data = folder.resolve("data");
        market = Market.start(Market.editedTemplate(folder, "Type: (SQS|DynamoDB)\n", "Type: Disconnected\n")
                .withData(data)
                .withParameter("MarketplaceWebhookUrl", receiver.url())
                .withParameter("MarketplaceWebhookSecret", OutboundReceiver.SECRET));
        functions = FunctionSpec.ofSandbox(data);
        aws = Target.sandbox(data).aws();
        buyer = market.client.as("buyer-1001", "user");
    }

    /** One test per function, in the story's order. {@code invoke} takes a function and an event, and gives its result. */
    Stream<DynamicTest> told(BiFunction<FunctionSpec, String, String> invoke) {
        Map<String, Consumer<Supplier<JsonNode>>> steps = new LinkedHashMap<>();
        steps.put("IntentsFunction", this::registersTheOrder);
        steps.put("RecordsFunction", sample -> assertThat(body(sample.get())).contains(ORDER, "offer-1001"));
        steps.put("PagesFunction", sample -> assertThat(body(sample.get())).containsIgnoringCase("<!doctype html>"));
        steps.put("PayoutsFunction", this::setsTheSellersAddress);
        steps.put("RelayFunction", this::queuesTheIntentsCommit);
        steps.put("FollowerFunction", this::listsThePaymentAndTellsTheAdmin);
        steps.put("WebhookSenderFunction", this::tellsTheMarketplace);
        steps.put("WebhookLogFunction", sample -> assertThat(body(sample.get())).contains("payment-created"));
        steps.put("WebhookRetriesFunction", this::sendsAFailedWebhookAgain);
        steps.put("ConnectionsFunction", this::seatsTheBuyer);
        steps.put("WebhooksFunction", this::queuesTheDelivery);
        steps.put("InboxFunction", this::keepsTheDeliveryThatMatchesNothing);
        steps.put("ReconcilerFunction", this::asksBothProviders);
        steps.put("PollerFunction", this::fundsTheEscrow);
        steps.put("AuditorFunction", this::provesSolvency);
        assertThat(steps.keySet())
                .as("the functions that have a sample and a step")
                .containsExactlyInAnyOrderElementsOf(functions.keySet());

        return steps.entrySet().stream()
                .map(step -> DynamicTest.dynamicTest(
                        step.getKey(),
                        () -> step.getValue()
                                .accept(() ->
                                        json(invoke.apply(functions.get(step.getKey()), sampleOf(step.getKey()))))));
    }

    private void registersTheOrder(Supplier<JsonNode> sample) {
        market.service.get("/orders/" + ORDER).expect(404);
        assertThat(body(sample.get())).contains(ORDER);
        intent = buyer.post("/intents", Map.of("purchaseRequestId", ORDER, "sellerOfferId", "offer-1001"))
                .data();
    }

    private void setsTheSellersAddress(Supplier<JsonNode> sample) {
        assertThat(body(sample.get())).contains("501001");
        assertThat(market.admin.get("/destinations?sellerId=seller-1001").body())
                .contains("501001");
    }

    private void queuesTheIntentsCommit(Supplier<JsonNode> sample) {
        assertThat(sample.get().path("batchItemFailures")).isEmpty();
        List<String> queues = new Environment(functions.get("RelayFunction").environment()).list("CONSUMER_QUEUE_URLS");
        assertThat(queues)
                .hasSize(2)
                .allSatisfy(queue -> assertThat(drain(queue)).containsExactly(messageOf("FollowerFunction")));
    }

    private void listsThePaymentAndTellsTheAdmin(Supplier<JsonNode> sample) {
        assertThat(market.admin.get("?status=all").data()).isEmpty();
        try (Listener admin = market.admin.listen()) {
            var unused = sample.get();
            assertThat(admin.await("payment-created").toString()).contains(paymentId());
        }
        assertThat(market.admin.get("?status=all").data().toString()).contains(paymentId());
    }

    private void tellsTheMarketplace(Supplier<JsonNode> sample) {
        var unused = sample.get();
        assertThat(receiver.received)
                .extracting(OutboundReceiver.Received::type)
                .containsExactly("payment-created");
    }

    private void sendsAFailedWebhookAgain(Supplier<JsonNode> sample) {
        Deal other = market.intent("5");
        receiver.answer = request -> 500;
        SampleInvoker.invoke(
                functions.get("WebhookSenderFunction"),
                sampleOf("WebhookSenderFunction").replace(ORDER, other.orderId),
                Clock.offset(Clock.systemUTC(), Duration.ofMinutes(-2)));
        receiver.answer = request -> 204;

        assertThat(sample.get().path("attempted").asInt()).isEqualTo(1);
        assertThat(receiver.about(other)).hasSize(2);
    }

    private void seatsTheBuyer(Supplier<JsonNode> sample) {
        assertThat(sample.get().path("statusCode").asInt()).isEqualTo(200);
        String connection = json(sampleOf("ConnectionsFunction"))
                .at("/requestContext/connectionId")
                .asText();
        assertThat(market.dynamo()
                        .scan(scan -> scan.tableName(market.table("ViewsTable")))
                        .items())
                .anySatisfy(row -> assertThat(row.toString()).contains(connection, "buyer-1001"));
    }

    private void queuesTheDelivery(Supplier<JsonNode> sample) {
        assertThat(body(sample.get())).isEqualTo("{\"success\":true}");
        assertThat(drain(functions.get("WebhooksFunction").environment().get("INBOX_QUEUE_URL")))
                .containsExactly(messageOf("InboxFunction"));
    }

    private void keepsTheDeliveryThatMatchesNothing(Supplier<JsonNode> sample) {
        var unused = sample.get();
        JsonNode delivery = market.admin
                .get("/webhooks/deliveries/" + messageOf("InboxFunction"))
                .data();
        assertThat(delivery.path("outcome").asText()).isEqualTo("unmatched");
    }

    private void asksBothProviders(Supplier<JsonNode> sample) {
        assertThat(market.storage().reconciliations()).isEmpty();
        var unused = sample.get();
        assertThat(market.storage().reconciliations())
                .hasSize(2)
                .allMatch(report -> report.problems().isEmpty());
    }

    private void fundsTheEscrow(Supplier<JsonNode> sample) {
        String address = intent.path("walletAddress").asText();
        Market.transfer(market.bsc, "USDT", market.bsc.account(1), address, "120");
        market.bsc.mine(16);
        var unused = sample.get();
        Deal.assertBalances(market.admin.get("/" + paymentId() + "/funds").data(), "held 120");
    }

    private void provesSolvency(Supplier<JsonNode> sample) {
        assertThat(market.storage().keys().audits().last()).isEmpty();
        var unused = sample.get();
        assertThat(market.storage().keys().audits().last().orElseThrow().isProven())
                .isTrue();
    }

    private String paymentId() {
        return intent.path("paymentId").asText();
    }

    private String sampleOf(String function) {
        return SampleEvents.signed(function, market.sandbox.info());
    }

    private String messageOf(String function) {
        return json(sampleOf(function)).at("/Records/0/body").asText();
    }

    private List<String> drain(String queue) {
        return aws.sqs().receiveMessage(receive -> receive.queueUrl(queue).maxNumberOfMessages(10)).messages().stream()
                .map(Message::body)
                .toList();
    }

    private static String body(JsonNode response) {
        assertThat(response.path("statusCode").asInt()).as("%s", response).isEqualTo(200);
        String body = response.path("body").asText();
        return response.path("isBase64Encoded").asBoolean()
                ? new String(Base64.getDecoder().decode(body), UTF_8)
                : body;
    }

    private static JsonNode json(String text) {
        return Json.parse(text.getBytes(UTF_8));
    }

    @Override
    public void close() {
        market.close();
        receiver.close();
    }
}
