package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.first;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.servers.DevChain;
import dev.holdfast.store.dynamo.Storage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.DynamoDbClientBuilder;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** A marketplace on a sandbox, seen through the public API and the chains. Every answer must fit docs/openapi.yaml. */
final class Market implements AutoCloseable {
    private static final int BLOCKS_TO_FINALITY = 16;
    private static final AtomicLong SERIAL = new AtomicLong();
    private static Market shared;

    final Sandbox sandbox;
    final SandboxClient client;
    final Caller service;
    final Caller admin;
    final Caller secondAdmin;
    final Caller stranger;
    final DevChain bsc;
    final DevChain ethereum;
    private DynamoDbClient dynamo;

    private Market(SandboxOptions options) {
        sandbox = Sandbox.start(options);
        client = new SandboxClient(sandbox.info(), OpenApi.published()::check);
        service = client.as("marketplace", "service");
        admin = client.as("admin-1", "admin");
        secondAdmin = client.as("admin-2", "admin");
        stranger = client.as("stranger", "user");
        bsc = client.chain("bsc");
        ethereum = client.chain("ethereum");
    }

    /** Classes use it at the same time, so it is only for tests that move no clock and count nothing. */
    static synchronized Market shared() {
        if (shared == null) {
            shared = new Market(SandboxOptions.temporary());
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** Parameters as name, value, name, value. After a JVM's first, a sandbox takes about a second to start. */
    static Market start(String... parameters) {
        SandboxOptions options = SandboxOptions.temporary();
        for (int i = 0; i < parameters.length; i += 2)
            options = options.withParameter(parameters[i], parameters[i + 1]);
        return start(options);
    }

    static Market start(SandboxOptions options) {
        return new Market(options);
    }

    /** The project's template with every match replaced, written to a folder. */
    static SandboxOptions editedTemplate(Path folder, String regex, String replacement) throws IOException {
        SandboxOptions options = SandboxOptions.temporary();
        String template = Files.readString(options.template())
                .replaceAll(regex, replacement)
                .replace("CodeUri: ", "CodeUri: " + options.template().getParent() + "/");
        return options.withTemplate(Files.writeString(folder.resolve("template.yaml"), template));
    }

    static String freshId(String kind) {
        return kind + "-" + SERIAL.incrementAndGet();
    }

    /** An address that has never held anything. */
    static String freshAddress() {
        return "0x%040d".formatted(7_000_000 + SERIAL.incrementAndGet());
    }

    /** A registered order with a winning offer at this price in USD, and a losing one. Nobody has started to pay. */
    Deal order(String price) {
        return new Deal(this).register(price, "USD");
    }

    /** An open intent for USDT on BSC. */
    Deal intent(String price) {
        return order(price).intend(Map.of());
    }

    Deal funded(String price) {
        return intent(price).paid(price);
    }

    /** Funded and delivered, with a payout address and a refund address. */
    Deal releasable(String price) {
        return funded(price).withAddresses().deliver();
    }

    /** Makes everything on both chains final and lets the poller see it. */
    void settle() {
        bsc.mine(BLOCKS_TO_FINALITY);
        ethereum.mine(BLOCKS_TO_FINALITY);
        poll();
    }

    void poll() {
        JsonNode report = client.run("poller");
        report.forEach(chain -> assertThat(
                        chain.has("error") || !chain.path("problems").isEmpty())
                .as("the poller's report %s", report)
                .isFalse());
    }

    void reconcile() {
        bsc.mine(BLOCKS_TO_FINALITY);
        assertThat(client.run("reconciler").at("/shkeeper/problems")).isEmpty();
    }

    /** Runs the auditor, and returns its line for an asset. */
    JsonNode audit(String network, String token) {
        client.run("auditor");
        return first(
                admin.get("/solvency")
                        .data()
                        .path("assets")
                        .valueStream()
                        .filter(line -> line.path("network").asText().equals(network)),
                "token",
                token);
    }

    /** Whoever signs a callback as SHKeeper does. */
    Caller asShkeeper(String key, long epochSecond, String body) {
        return client.anonymous()
                .header("X-Shkeeper-Timestamp", Long.toString(epochSecond))
                .header("X-Shkeeper-Signature", Ids.hmac(key, epochSecond + "." + body))
                .header("X-Shkeeper-Api-Key", key);
    }

    /** Delivers a callback that SHKeeper's simulator knows nothing of, and waits for its effect. */
    void shkeeperCallsBack(String body) {
        asShkeeper(sandbox.info().shkeeper().apiKey(), now(), body)
                .post("/shkeeper/webhook", body)
                .expect(202);
        client.awaitIdle();
    }

    /** In epoch seconds, and never the same twice. */
    long now() {
        return client.advanceClock(Duration.ofSeconds(1)).getEpochSecond();
    }

    Answer batch(List<JsonNode> instructions) {
        return admin.post(
                "/instructions/batch",
                Map.of(
                        "instructionIds",
                        instructions.stream().map(one -> one.path("id")).toList()));
    }

    Path directory() {
        return sandbox.infoFile().getParent();
    }

    /** Runs a {@code ./holdfast} command on this sandbox. */
    CliRun command(String... arguments) {
        return CliRun.of(
                Map.of(),
                Stream.concat(
                                Stream.of(arguments),
                                Stream.of("--sandbox", directory().toString()))
                        .toArray(String[]::new));
    }

    void after(Duration time) {
        client.advanceClock(time);
        settle();
    }

    /** Sends an instruction's transactions from the escrow wallet, and returns the hash of the last. */
    String sign(JsonNode instruction) {
        List<String> hashes = client.sendTransactions(instruction);
        return hashes.get(hashes.size() - 1);
    }

    JsonNode current(JsonNode instruction) {
        return admin.get(pathOf(instruction)).data();
    }

    String stateOf(JsonNode instruction) {
        return current(instruction).path("state").asText();
    }

    /** The kinds of review item that a payment has. */
    List<String> reviewOf(String paymentId) {
        List<String> kinds = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = admin.get("/review?cursor=" + cursor).expect(200).json();
            page.path("data")
                    .valueStream()
                    .filter(item -> item.path("paymentId").asText().equals(paymentId))
                    .forEach(item -> kinds.add(item.path("kind").asText()));
            cursor = page.path("nextCursor").textValue();
        }
        return kinds;
    }

    static String pathOf(JsonNode instruction) {
        return "/instructions/" + instruction.path("id").asText();
    }

    /** In whole tokens, as the API writes amounts. */
    static String balance(DevChain chain, String token, String holder) {
        return Decimals.trimmed(new BigDecimal(
                        chain.balanceOf(token, holder), chain.token(token).decimals()))
                .toPlainString();
    }

    static BigInteger units(DevChain chain, String token, String amount) {
        return new BigDecimal(amount)
                .movePointRight(chain.token(token).decimals())
                .toBigIntegerExact();
    }

    /** An ordinary ERC-20 transfer, from a wallet that is given the tokens first. */
    static String transfer(DevChain chain, String token, String from, String to, String amount) {
        chain.mint(token, from, units(chain, token, amount));
        return chain.transfer(token, from, to, units(chain, token, amount));
    }

    /** As an operator, whom no policy restricts. */
    synchronized DynamoDbClient dynamo() {
        if (dynamo == null) dynamo = dynamoBuilder().build();
        return dynamo;
    }

    DynamoDbClientBuilder dynamoBuilder() {
        return DynamoDbClient.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .endpointOverride(URI.create(sandbox.info().dynamoUrl()))
                .region(Region.of(sandbox.info().region()))
                .credentialsProvider(
                        StaticCredentialsProvider.create(AwsBasicCredentials.create("operator", "operator")));
    }

    String table(String logicalId) {
        return sandbox.info().tables().get(logicalId);
    }

    Storage storage() {
        return Storage.on(dynamo(), table("JournalTable"), table("KeysTable"), table("ViewsTable"), Clock.systemUTC());
    }

    /** Everything in the two tables that decide about money, to show that a request wrote nothing. */
    Set<Map<String, AttributeValue>> everythingStored() {
        return Stream.of("JournalTable", "KeysTable")
                .flatMap(id -> dynamo().scanPaginator(scan -> scan.tableName(table(id))).items().stream())
                .collect(Collectors.toSet());
    }

    /** Releases all calls at the same moment. */
    static <T> List<T> simultaneously(int count, IntFunction<T> call) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            CountDownLatch ready = new CountDownLatch(count);
            List<CompletableFuture<T>> calls = IntStream.range(0, count)
                    .mapToObj(index -> CompletableFuture.supplyAsync(
                            () -> {
                                ready.countDown();
                                try {
                                    ready.await();
                                } catch (InterruptedException interrupted) {
                                    throw new IllegalStateException(interrupted);
                                }
                                return call.apply(index);
                            },
                            threads))
                    .toList();
            return calls.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdownNow();
        }
    }

    @Override
    public void close() {
        if (dynamo != null) dynamo.close();
        sandbox.close();
    }
}
