package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.api.json.Json;
import dev.holdfast.cli.Holdfast;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.store.dynamo.JournalItems;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** {@code verify} and {@code rebuild} on a running sandbox, whose tables the tests damage. */
class OperatorTest {
    private static Market market;
    private static Deal sold;
    private static Deal held;
    private List<Map<String, AttributeValue>> soundJournal;

    private record Run(int exitCode, String out, String err) {
        JsonNode json() {
            return Json.parse(out.getBytes(UTF_8));
        }
    }

    @BeforeAll
    static void trade() {
        market = Market.start(SandboxOptions.temporary());
        sold = market.releasable("100");
        market.sign(sold.release());
        held = market.intent("40");
        held.pay("55");
        market.intent("7");
        market.settle();
    }

    @AfterAll
    static void close() {
        market.close();
    }

    @BeforeEach
    void rememberTheJournal() {
        soundJournal = items("JournalTable");
    }

    @AfterEach
    void restoreTheJournal() {
        soundJournal.forEach(item -> put("JournalTable", item));
        assertThat(onSandbox("rebuild").exitCode()).isZero();
        market.client.awaitIdle();
    }

    @Test
    void verifyPassesASoundJournalAndCountsIt() {
        Run run = onSandbox("verify", "--json");
        assertThat(run.exitCode()).isZero();
        assertThat(run.json().path("commits").asInt()).isEqualTo(soundJournal.size());
    }

    @Test
    void verifyNamesTheCommitWhoseAmountWasChangedAndTheRestKeepsWorking() {
        Map<String, AttributeValue> forged = new HashMap<>(commit(sold, 3));
        forged.put(
                "body",
                AttributeValue.fromS(forged.get("body").s().replace("100000000000000000000", "900000000000000000000")));
        put("JournalTable", forged);

        Run run = onSandbox("verify");
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out().lines())
                .containsExactly(
                        "Commit 3 of " + journalOf(sold) + " is bad: its content does not match its hash",
                        "Bad journals: 1.");

        assertThat(onSandbox("rebuild").exitCode()).isEqualTo(1);
        Answer list = market.admin.get("?status=all");
        assertThat(RecordsTest.ids(list)).hasSize(2).contains(held.paymentId);
        assertThat(list.json().path("unreadable").toString()).contains(sold.paymentId);
        Deal.assertRefused(market.admin.get("/export"), 409, "broken_journal");
    }

    @Test
    void verifyNoticesACutTailWhileTheViewsOrAClaimRememberIt() {
        long last = held.commits();
        Map<String, AttributeValue> tail = commit(held, last);
        market.dynamo()
                .deleteItem(delete -> delete.tableName(market.table("JournalTable"))
                        .key(Map.of("journal", tail.get("journal"), "version", tail.get("version"))));

        assertFault(onSandbox("verify", "--json"), held, last, "the views have seen " + last);
        assertThat(onSandbox("rebuild", "--json")
                        .json()
                        .at("/forgotten/0/journal")
                        .asText())
                .isEqualTo(journalOf(held));
        assertFault(onSandbox("verify", "--json"), held, last, "is claimed for " + held.paymentId);
    }

    @Test
    void verifyNoticesACommitRewrittenWithAValidHash() {
        History<OrderFact> history = market.storage().orders().read(journalOf(held));
        Commit<OrderFact> last = history.commits().get(history.commits().size() - 1);
        put(
                "JournalTable",
                new JournalItems<>(OrderFact.class)
                        .toItem(new Commit<>(
                                last.journal(),
                                last.version(),
                                last.at().plusSeconds(1),
                                last.command(),
                                last.attempt(),
                                last.decision(),
                                last.previousHash())));

        assertFault(onSandbox("verify", "--json"), held, last.version(), "rewritten");
    }

    @Test
    void rebuildGivesTheSameRowsFromAWipedTable() {
        Map<String, String> before = rows();
        JsonNode stats = market.admin.get("/stats").data();
        items("ViewsTable")
                .forEach(item -> market.dynamo()
                        .deleteItem(delete -> delete.tableName(market.table("ViewsTable"))
                                .key(Map.of("pk", item.get("pk"), "sk", item.get("sk")))));
        assertThat(market.admin.get("?status=all").data()).isEmpty();

        assertThat(onSandbox("rebuild").out()).startsWith("Orders rebuilt: 3, stray rows removed: 0.");
        assertThat(rows()).isEqualTo(before);
        assertThat(market.admin.get("/stats").data()).isEqualTo(stats);
    }

    @Test
    void rebuildRepairsGarbageRemovesStraysAndLeavesOtherRowsAlone() {
        Map<String, String> before = rows();
        List<Map<String, AttributeValue>> views = items("ViewsTable").stream()
                .filter(item -> item.get("pk").s().startsWith("view#"))
                .toList();
        for (Map<String, AttributeValue> item : views) {
            put(
                    "ViewsTable",
                    with(item, "sk", AttributeValue.fromS(item.get("sk").s() + "-stray")));
            put(
                    "ViewsTable",
                    with(with(item, "data", AttributeValue.fromS("{}")), "revision", AttributeValue.fromN("1e30")));
        }
        Map<String, AttributeValue> foreign =
                Map.of("pk", AttributeValue.fromS("room#admin"), "sk", AttributeValue.fromS("-"));
        put("ViewsTable", foreign);

        assertThat(onSandbox("rebuild", "--json").json().path("removed").asInt())
                .isEqualTo(views.size());
        assertThat(rows()).isEqualTo(before);
        assertThat(items("ViewsTable")).contains(foreign);
    }

    @Test
    void aStacksTablesComeFromItsOutputs() throws IOException {
        HttpServer cloudFormation = cloudFormation();
        Map<String, String> environment = Map.of(
                "AWS_REGION", "us-east-1",
                "AWS_ACCESS_KEY_ID", "operator",
                "AWS_SECRET_ACCESS_KEY", "operator",
                "AWS_ENDPOINT_URL_DYNAMODB", market.sandbox.info().dynamoUrl(),
                "AWS_ENDPOINT_URL_CLOUDFORMATION",
                        "http://127.0.0.1:" + cloudFormation.getAddress().getPort());
        try {
            assertThat(run(environment, List.of("verify", "--stack", "payments", "--json")))
                    .isEqualTo(onSandbox("verify", "--json"));
            assertThat(run(environment, List.of("verify", "--stack", "typo")))
                    .isEqualTo(new Run(
                            2, "", "holdfast: Cannot read the stack typo: Stack with id typo does not exist\n"));
            assertThat(run(environment, List.of("rebuild", "--stack", "website"))
                            .err())
                    .contains("no output JournalTable in the stack website");
        } finally {
            cloudFormation.stop(0);
        }
    }

    /** Knows the stack "payments", which is the sandbox, and "website", which has no outputs. */
    private static HttpServer cloudFormation() throws IOException {
        String outputs = market.sandbox.info().tables().entrySet().stream()
                .map(table -> "<member><OutputKey>%s</OutputKey><OutputValue>%s</OutputValue></member>"
                        .formatted(table.getKey(), table.getValue()))
                .collect(Collectors.joining());
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String name = new String(exchange.getRequestBody().readAllBytes(), UTF_8)
                    .replaceAll(".*StackName=(\\w+).*", "$1");
            boolean exists = List.of("payments", "website").contains(name);
            String xml = exists
                    ? "<DescribeStacksResponse><DescribeStacksResult><Stacks><member><Outputs>"
                            + (name.equals("payments") ? outputs : "")
                            + "</Outputs></member></Stacks></DescribeStacksResult></DescribeStacksResponse>"
                    : "<ErrorResponse><Error><Code>ValidationError</Code><Message>Stack with id " + name
                            + " does not exist</Message></Error></ErrorResponse>";
            byte[] bytes = xml.getBytes(UTF_8);
            exchange.sendResponseHeaders(exists ? 200 : 400, bytes.length);
            exchange.getResponseBody().write(bytes);
            exchange.close();
        });
        server.start();
        return server;
    }

    private static void assertFault(Run run, Deal deal, long version, String words) {
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.json().path("faults")).singleElement().satisfies(fault -> {
            assertThat(fault.path("journal").asText()).isEqualTo(journalOf(deal));
            assertThat(fault.path("version").asLong()).isEqualTo(version);
            assertThat(fault.path("message").asText()).contains(words);
        });
    }

    private static Run onSandbox(String... arguments) {
        return run(
                Map.of(),
                Stream.concat(
                                Stream.of(arguments),
                                Stream.of(
                                        "--sandbox",
                                        market.sandbox.infoFile().getParent().toString()))
                        .toList());
    }

    private static Run run(Map<String, String> environment, List<String> arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Holdfast.commandLine(environment)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments.toArray(String[]::new));
        return new Run(exitCode, out.toString(), err.toString());
    }

    private Map<String, AttributeValue> commit(Deal deal, long version) {
        return soundJournal.stream()
                .filter(item -> item.get("journal").s().equals(journalOf(deal))
                        && item.get("version").n().equals(Long.toString(version)))
                .findFirst()
                .orElseThrow();
    }

    private static String journalOf(Deal deal) {
        return OrderId.registered(deal.orderId).journal();
    }

    private static Map<String, AttributeValue> with(
            Map<String, AttributeValue> item, String name, AttributeValue value) {
        Map<String, AttributeValue> changed = new HashMap<>(item);
        changed.put(name, value);
        return changed;
    }

    private static Map<String, String> rows() {
        return ViewsRig.rowsOf(market.dynamo(), market.table("ViewsTable"));
    }

    private static List<Map<String, AttributeValue>> items(String table) {
        return market.dynamo().scanPaginator(scan -> scan.tableName(market.table(table))).items().stream()
                .toList();
    }

    private static void put(String table, Map<String, AttributeValue> item) {
        market.dynamo().putItem(put -> put.tableName(market.table(table)).item(item));
    }
}
