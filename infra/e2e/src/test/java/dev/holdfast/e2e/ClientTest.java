package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.api.json.Json;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JavaScript client as a marketplace gets it: packed, installed, and used as the guide says. */
class ClientTest {
    private static final Path ROOT = ProjectRoot.find();
    private static final Pattern EXAMPLE = Pattern.compile("```js\\R(// (\\w+\\.mjs)\\R.*?)```", Pattern.DOTALL);
    private static final List<String> BORROWED = List.of("ws", "standardwebhooks");

    @TempDir
    static Path project;

    @BeforeAll
    static void install() throws Exception {
        Files.writeString(project.resolve("package.json"), "{}");
        Map<String, String> offline = Map.of(
                "npm_config_offline", "true",
                "npm_config_audit", "false",
                "npm_config_update_notifier", "false",
                "npm_config_cache", project.resolve("cache").toString());
        run(offline, "npm", "pack", ROOT.resolve("client").toString());
        run(offline, "npm", "install", "./holdfast-client-0.1.0.tgz");
        for (String name : BORROWED) {
            Files.createSymbolicLink(
                    project.resolve("node_modules").resolve(name),
                    ROOT.resolve("infra/node_modules").resolve(name));
        }
    }

    @AfterAll
    static void unlink() throws IOException {
        for (String name : BORROWED)
            Files.deleteIfExists(project.resolve("node_modules").resolve(name));
    }

    @Test
    void itsOwnTestsPass() throws Exception {
        List<String> command = new ArrayList<>(List.of("node", "--test", "--test-reporter=tap"));
        try (Stream<Path> tests = Files.list(ROOT.resolve("client/test"))) {
            tests.map(Path::toString).forEach(command::add);
        }

        assertThat(run(Map.of(), command.toArray(String[]::new)))
                .contains("# fail 0")
                .doesNotContain("# pass 0");
    }

    @Test
    void itsTypesReachAProjectThatInstallsIt() throws Exception {
        Files.writeString(project.resolve("typed.mts"), """
                import { Holdfast } from "holdfast-client";
                const holdfast = new Holdfast({ apiUrl: "" });
                holdfast.on("payment-update", (data, message) => data.amount.length + message.version);
                // @ts-expect-error An amount is a string.
                holdfast.release("id", { amount: 0.1 });
                // @ts-expect-error There is no such event.
                holdfast.on("payment-updated", () => {});
                """);
        String tsc = ROOT.resolve("infra/node_modules/.bin/tsc").toString();

        assertThat(run(Map.of(), tsc, "--strict", "--noEmit", "--module", "nodenext", "typed.mts"))
                .isEmpty();
    }

    @Test
    void theGuidesExamplesTakeAnOrderFromRegistrationToPayout() throws Exception {
        assertThat(extractExamples()).containsExactly("register.mjs", "checkout.mjs", "webhooks.mjs", "release.mjs");
        int port = freePort();
        try (Market market = Market.start(
                "MarketplaceWebhookUrl",
                "http://127.0.0.1:" + port,
                "MarketplaceWebhookSecret",
                OutboundReceiver.SECRET)) {
            String wallet = Market.freshAddress();
            Map<String, String> environment = environment(market, "buyer-1");
            environment.putAll(
                    Map.of("PORT", "" + port, "WEBHOOK_SECRET", OutboundReceiver.SECRET, "SELLER_WALLET", wallet));

            assertThat(run(environment, "node", "register.mjs")).containsExactly("The order is received_offers");
            try (var backend = new ClientProcess(project, environment, "node", "webhooks.mjs");
                    var checkout = new ClientProcess(project, environment, "node", "checkout.mjs")) {
                backend.await("Listening");
                String address = checkout.await("Send 100 USDT on bsc to ").replaceFirst(".* ", "");
                Market.transfer(market.bsc, "USDT", market.bsc.account(1), address, "100");
                market.settle();

                assertThat(checkout.output()).endsWith("The payment is completed, funded");
                backend.await("Mark offer-1 as payment-completed");
                backend.await("Mark offer-2 as offer-rejected");
                backend.await("Tell buyer-1: Your payment is confirmed");
                backend.await("Open a chat for buyer-1 and seller-1");
            }

            List<String> release = run(environment, "node", "release.mjs");
            assertThat(release.get(0)).isEqualTo("Too early: 409 not_releasable");
            market.sign(
                    Json.object().set("transactions", Json.parse(release.get(2).getBytes(UTF_8))));
            assertThat(Market.balance(market.bsc, "USDT", wallet)).isEqualTo("97.5");
        }
    }

    @Test
    void itHearsOnceAndInOrderWhatHappenedWhileItsSocketWasCut() throws Exception {

        Files.writeString(project.resolve("cut.mjs"), """
                import { Holdfast } from "holdfast-client";
                import WebSocket from "ws";
                const { API_URL: apiUrl, WS_URL: wsUrl, BUYER_TOKEN: token } = process.env;
                const [order, payment] = process.argv.slice(2);
                const calls = new Holdfast({ apiUrl, token });
                let socket;
                let away;
                const live = new Holdfast({
                  apiUrl,
                  wsUrl,
                  token: async () => { await away; return token; },
                  WebSocket: class extends WebSocket { constructor(url) { super(url); socket = this; } },
                });
                live.on("payment-update", ({ escrowState }, { replayed }) => console.log(escrowState, replayed));
                const open = () => new Promise((resolve) => live.on("open", resolve));
                await Promise.all([live.subscribe(order), open()]);
                socket.terminate();
                away = calls.confirmDelivery(payment)
                  .then(() => calls.dispute(payment, "Broken"))
                  .then(() => fetch(`${apiUrl}/sandbox/idle`, { method: "POST" }));
                await open();
                live.close();
                """);

        try (Market market = Market.start()) {
            Deal deal = market.funded("100");
            market.after(Duration.ofMinutes(2));
            assertThat(run(environment(market, deal.buyerId), "node", "cut.mjs", deal.orderId, deal.paymentId))
                    .containsExactly("releasable true", "disputed true");
        }
    }

    private static List<String> extractExamples() throws IOException {
        String guide = Files.readString(ROOT.resolve("docs/integration.md"));
        List<String> names = new ArrayList<>();
        for (Matcher example = EXAMPLE.matcher(guide); example.find(); ) {
            Files.writeString(project.resolve(example.group(2)), example.group(1));
            names.add(example.group(2));
        }
        assertThat(guide.lines().filter("```js"::equals)).hasSameSizeAs(names);
        return names;
    }

    private static Map<String, String> environment(Market market, String buyerId) {
        return new HashMap<>(Map.of(
                "API_URL", market.sandbox.info().apiUrl(),
                "WS_URL", market.sandbox.info().wsUrl(),
                "NO_COLOR", "1",
                "SERVICE_TOKEN", market.client.token("marketplace", "service"),
                "ADMIN_TOKEN", market.client.token("admin-1", "admin"),
                "BUYER_TOKEN", market.client.token(buyerId, "user")));
    }

    private static List<String> run(Map<String, String> environment, String... command) throws Exception {
        try (var process = new ClientProcess(project, environment, command)) {
            return process.output();
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
