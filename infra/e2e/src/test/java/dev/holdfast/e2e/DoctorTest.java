package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.first;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.client.ProviderControls.Availability;
import dev.holdfast.sandbox.template.SandboxValues;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code doctor} and {@code deploy-teller}, on a sandbox whose BSC has two nodes. */
class DoctorTest {
    private static final String NODE_KEY = "k3y-in-the-path";

    @AutoClose
    private static final FaultyNode first = FaultyNode.start();

    @AutoClose
    private static final FaultyNode second = FaultyNode.start();

    @AutoClose
    private static final Market market = Market.start(
            "RpcUrls", " BSC = " + first.url() + " , " + second.url().resolve("/" + NODE_KEY));

    @AutoClose
    private static StackStub aws;

    @BeforeAll
    static void start() throws IOException {
        URI anvil = market.bsc.rpcUrl();
        first.setUpstream(anvil);
        second.setUpstream(anvil);
        market.bsc.mine(40);
        market.poll();
        aws = new StackStub(market);
    }

    @AfterEach
    void heal() {
        second.heal();
        aws.changed.clear();
        aws.unpublished.clear();
        market.client.shkeeper().reset();
    }

    @Test
    void aSoundSandboxPassesAndNothingIsWritten() {
        var before = market.everythingStored();
        CliRun run = market.command("doctor");

        assertThat(run.out())
                .contains(
                        "bsc node 2: eth_getLogs served",
                        "bsc Teller",
                        "bsc EUR feed",
                        "bsc poller",
                        "SHKeeper",
                        "Request Network")
                .endsWith("All is well.\n");
        assertThat(run.exitCode()).isZero();
        assertThat(market.everythingStored()).isEqualTo(before);
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(Faults.wrongChain(97), "chain id 97, not 56"),
                Arguments.of(Faults.noFinalizedTag(), "does not serve the finalized tag"),
                Arguments.of(Faults.logsSwitchedOff(), "eth_getLogs fails"),
                Arguments.of(Faults.rangeCap(2, Dialect.Range.GETH), "keeping up takes over 20 calls"),
                Arguments.of(Faults.htmlPage(403), "no usable answer"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aBadSpareNodeIsNamedThoughFailoverWouldHideIt(Fault fault, String message) {
        second.inject(fault);
        CliRun run = onSandbox();

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.findings())
                .allMatch(finding -> finding.startsWith("bsc node 2: "))
                .anyMatch(finding -> finding.contains(message));
    }

    @Test
    void aStaleFeedAndAProviderThatIsDownAreFound() {
        BigInteger price = BigInteger.valueOf(110_000_000);
        market.bsc.setFeed("EUR", price, market.bsc.time().minus(Duration.ofDays(2)));
        market.client.shkeeper().service(Availability.UNREACHABLE);
        CliRun run = onSandbox();
        market.bsc.setFeed("EUR", price);

        assertThat(run.findings())
                .satisfiesExactly(
                        finding -> assertThat(finding).isEqualTo("SHKeeper: A call failed: unreachable"),
                        finding -> assertThat(finding).startsWith("bsc EUR feed: It was last updated at"));
    }

    @Test
    void aStackWithASandboxsValuesIsToldSo() {
        assertThat(IntStream.range(0, 10).mapToObj(market.bsc::account))
                .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
                .containsExactlyElementsOf(SandboxValues.PUBLIC_ACCOUNTS);
        assertThat(onStack().findings())
                .allMatch(finding -> finding.startsWith("sandbox values: "))
                .contains(
                        "sandbox values: The escrow wallet on bsc is one of anvil's accounts, whose keys are public",
                        "sandbox values: FeeWallet is one of anvil's accounts, whose keys are public",
                        "sandbox values: bsc node 2 is on loopback, where Lambda finds nothing",
                        "sandbox values: A secret was made by a sandbox");
    }

    @Test
    void badAndUnpublishedSettingsAreNamed() {
        aws.changed.put("FX_RATES", "GBP:1.27");
        aws.changed.put("JWKS_URL", market.sandbox.info().apiUrl() + "/no-keys");
        aws.unpublished.put("PLATFORM_FEE_BPS", "300");

        assertThat(onStack().findings())
                .satisfiesExactly(
                        finding -> assertThat(finding)
                                .startsWith("settings: Changed parameters have not reached IntentsFunction"),
                        finding -> assertThat(finding).isEqualTo("sign-in: JwksUrl gives no keys"),
                        finding -> assertThat(finding).startsWith("settings: The setting FX_RATES has \"GBP:1.27\""));
    }

    @Test
    void wrongDecimalsAreFoundOnEveryNode() {
        aws.changed.put("CHAIN_DEFINITIONS", "{\"bsc\":{\"tokens\":{\"USDT\":{\"decimals\":6}}}}");

        assertThat(onStack().findings())
                .filteredOn(finding -> finding.contains("USDT has 18 decimals, not 6"))
                .hasSize(2);
    }

    @Test
    void aPollerThatHasFallenBehindIsFound() {
        aws.changed.put("MAX_POLLER_LAG_MINUTES", "1");
        aws.changed.put("CHAIN_DEFINITIONS", "{\"bsc\":{\"blockTimeMillis\":60000}}");
        market.client.advanceClock(Duration.ofMinutes(3));
        market.bsc.mine(20);
        assertThat(onStack().findings()).anyMatch(finding -> finding.matches("bsc poller: .* new intents are refused"));

        market.poll();
        assertThat(onStack().findings()).noneMatch(finding -> finding.startsWith("bsc poller"));
    }

    @Test
    void aMissingTellerIsMendedByTheTransactionThatTheFixPrints() {
        aws.changed.put("ESCROW_WALLET", Market.freshAddress());
        String fix = first(onStack().json().path("findings").valueStream(), "subject", "bsc Teller")
                .path("fix")
                .asText();

        JsonNode transaction = CliRun.of(Map.of(), (fix.replaceFirst(".*\\./holdfast ", "") + " --json").split(" ", -1))
                .json();
        assertThat(transaction.path("chainId").asLong()).isEqualTo(56);
        market.bsc.send(
                market.bsc.account(3),
                transaction.path("to").asText(),
                transaction.path("data").asText(),
                "0x0");

        assertThat(onStack().out())
                .contains("Deployed at " + transaction.path("teller").asText());
    }

    @Test
    void deployTellerNamesTheArgumentThatIsWrong() {
        CliRun badWallet = CliRun.of(Map.of(), "deploy-teller", "--network", "bsc", "--wallet", "0x12");
        CliRun badNetwork =
                CliRun.of(Map.of(), "deploy-teller", "--network", "tron", "--wallet", Market.freshAddress());

        assertThat(badWallet.err()).startsWith("holdfast: --wallet").hasLineCount(1);
        assertThat(badNetwork.err()).contains("tron", "ethereum, bsc").hasLineCount(1);
        assertThat(badNetwork.exitCode()).isEqualTo(2);
    }

    private static CliRun onSandbox() {
        return discreet(market.command("doctor", "--json"));
    }

    private static CliRun onStack() {
        return discreet(CliRun.of(aws.environment(), "doctor", "--json", "--stack", "holdfast"));
    }

    private static CliRun discreet(CliRun run) {
        var info = market.sandbox.info();
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .doesNotContain(
                        "://",
                        "127.0.0.1",
                        NODE_KEY,
                        info.jwtSecret(),
                        info.shkeeper().apiKey(),
                        info.requestNetwork().apiKey());
        return run;
    }
}
