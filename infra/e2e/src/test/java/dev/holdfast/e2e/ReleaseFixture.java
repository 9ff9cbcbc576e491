package dev.holdfast.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.aws.Tables;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.Dynalite;
import dev.holdfast.servers.ProjectRoot;
import dev.holdfast.servers.RequestContracts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A stopped sandbox of a release, and what that release had told its callers.
 *
 * @param stoppedAt in epoch seconds, on the sandbox's clock
 * @param files the chains, the providers' books and the secrets, by path in the data directory
 * @param tables items in DynamoDB's JSON, by logical id
 * @param work by the name of a piece of work, its {@code intent} and its {@code instruction} if it has one
 * @param answers by path, what an admin read last
 * @param eventFields see {@link #eventFields(OutboundReceiver)}
 */
record ReleaseFixture(
        long stoppedAt,
        String apiUrl,
        Map<String, String> files,
        Map<String, List<JsonNode>> tables,
        Map<String, ObjectNode> work,
        Map<String, JsonNode> answers,
        Set<String> eventFields) {
    static final Path FOLDER = ProjectRoot.find().resolve("infra/e2e/src/test/resources/release");
    static final String DATA = "data.json.gz";
    static final String SURFACE = "surface.txt";

    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    static List<String> releases() throws IOException {
        try (Stream<Path> folders = Files.list(FOLDER)) {
            return folders.map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    static ReleaseFixture read(String release) throws IOException {
        try (var in =
                new GZIPInputStream(Files.newInputStream(FOLDER.resolve(release).resolve(DATA)))) {
            return Json.MAPPER.readValue(in, ReleaseFixture.class);
        }
    }

    void write(String release) throws IOException {
        try (var out = new GZIPOutputStream(
                Files.newOutputStream(FOLDER.resolve(release).resolve(DATA)))) {
            out.write(Json.bytes(this));
        }
    }

    static SandboxOptions options(Path data, OutboundReceiver marketplace) {
        return SandboxOptions.temporary()
                .withData(data)
                .withParameter("RequestNetworkCallsPerSecond", "500")
                .withParameter("MarketplaceWebhookUrl", marketplace.url())
                .withParameter("MarketplaceWebhookSecret", "whsec_" + "A".repeat(32));
    }

    /** Starts today's code on this data, with the clock set back to when the release stopped. */
    Market open(Path data, OutboundReceiver marketplace) throws IOException, InterruptedException {
        try (Dynalite dynalite = Dynalite.start(data.resolve("dynamodb"))) {
            var names = new Tables(TemplateFile.project().stack(Map.of()), dynalite.url()).names();
            for (var table : tables.entrySet()) {
                for (JsonNode item : table.getValue()) {
                    dynamo(dynalite.url(), "PutItem", Map.of("TableName", names.get(table.getKey()), "Item", item));
                }
            }
        }
        // SHKeeper's invoices name the port to call back on, so it has to be known before the start.
        int port;
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        for (var file : files.entrySet()) {
            Path path = data.resolve(file.getKey());
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.getValue().replace(apiUrl, "http://127.0.0.1:" + port));
        }
        Files.writeString(
                data.resolve("clock-offset"),
                Long.toString(stoppedAt - Instant.now().getEpochSecond()));
        return Market.start(options(data, marketplace).withPort(port));
    }

    /** Drops Request Network's bytecode, which a starting sandbox puts back, and the traces that quote it. */
    static String withoutThirdPartyCode(DevChain.Preset chain, Path anvilState) throws IOException {
        JsonNode state = Json.MAPPER.readTree(anvilState.toFile());
        for (String contract : List.of(RequestContracts.BATCH, RequestContracts.proxy(chain))) {
            ((ObjectNode) state.path("accounts").required(contract.toLowerCase(Locale.ROOT))).put("code", "0x");
        }
        state.path("transactions")
                .forEach(
                        sent -> sent.withObjectProperty("info").put("out", "0x").putArray("traces"));
        return state.toString();
    }

    /** Every field that the marketplace has heard, such as {@code payout-created instruction.asset.token}. */
    static Set<String> eventFields(OutboundReceiver marketplace) {
        Set<String> fields = new TreeSet<>();
        marketplace.received.forEach(event -> addFields(event.type() + " ", event.json(), fields));
        return fields;
    }

    private static void addFields(String prefix, JsonNode node, Set<String> fields) {
        node.forEachEntry((name, value) -> {
            fields.add(prefix + name);
            addFields(prefix + name + ".", value, fields);
        });
    }

    static List<JsonNode> items(Market market, String table) throws IOException, InterruptedException {
        List<JsonNode> items = new ArrayList<>();
        ObjectNode scan = Json.object().put("TableName", market.table(table));
        do {
            JsonNode page = dynamo(URI.create(market.client.info().dynamoUrl()), "Scan", scan);
            page.path("Items").forEach(items::add);
            scan.set("ExclusiveStartKey", page.get("LastEvaluatedKey"));
        } while (scan.hasNonNull("ExclusiveStartKey"));
        return items;
    }

    /** Without the SDK, so that items stay in the form that they have on the wire. */
    private static JsonNode dynamo(URI url, String operation, Object body) throws IOException, InterruptedException {
        return post(
                url,
                body,
                "Content-Type",
                "application/x-amz-json-1.0",
                "X-Amz-Target",
                "DynamoDB_20120810." + operation,
                "X-Amz-Date",
                "20260101T000000Z",
                "Authorization",
                "AWS4-HMAC-SHA256 Credential=operator/20260101/us-east-1/dynamodb/aws4_request,"
                        + " SignedHeaders=host, Signature=0");
    }

    static JsonNode post(URI url, Object body, String... headers) throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder(url)
                .headers(headers)
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.bytes(body)));
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != 200) throw new IOException(url + " answered " + response.body());
        return Json.MAPPER.readTree(response.body());
    }
}
