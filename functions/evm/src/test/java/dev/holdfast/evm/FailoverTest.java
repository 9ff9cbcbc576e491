package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import dev.holdfast.servers.DevChain;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FailoverTest extends FaultyNodesFixture {
    private static final String HEADER = "eth_getBlockByNumber";

    static Stream<Named<Fault>> outages() {
        return Stream.of(
                named("an HTML error page", Faults.htmlPage(502)),
                named("an HTML page that claims success", Faults.htmlPage(200)),
                named("an HTML page that forbids", Faults.htmlPage(403)),
                named("429", Faults.rateLimited(Duration.ZERO)),
                named("a dropped connection", Faults.droppedConnection()),
                named(
                        "JSON that is not JSON-RPC",
                        Faults.reply(200, "application/json", "{\"message\": \"" + KEY + "\"}")),
                named("JSON that breaks off", Faults.reply(200, "application/json", "[{\"result\": \"" + KEY)),
                named(
                        "an error that echoes the key",
                        Faults.error(HEADER, -32603, "http://127.0.0.1/" + KEY + " has no key " + KEY)),
                named(
                        "a header full of rubbish",
                        Faults.rewrite(HEADER, block -> ((ObjectNode) block).put("number", KEY))),
                named("eth_getLogs switched off", Faults.logsSwitchedOff()),
                named("pruned history", Faults.error("eth_getLogs", 4444, "pruned history unavailable")),
                named(
                        "a range past its head",
                        Faults.error("eth_getLogs", -32602, "block range extends beyond current head block")),
                named("null for logs", Faults.rewrite("eth_getLogs", logs -> ((ArrayNode) logs).nullNode())),
                named("an object for logs", Faults.rewrite("eth_getLogs", logs -> ((ArrayNode) logs).objectNode())),
                named("another chain", Faults.wrongChain(1)));
    }

    @ParameterizedTest
    @MethodSource("outages")
    void aBrokenNodeIsPassedOverAndAloneIsAnErrorThatLeaksNothing(Fault outage) {
        Address buyer = TestChain.freshAddress();
        testChain.give(buyer, testChain.usdt(10));
        long head = testChain.head();
        first.inject(outage);
        Chain chain = through(first, second);

        assertThat(chain.incoming(Set.of(buyer), head - 3, head).transfers()).hasSize(1);
        assertThat(pauses).isEmpty();

        first.resetCounts();
        chain.incoming(Set.of(buyer), head - 3, head);
        assertThat(first.calls()).as("calls to the node that failed last time").isZero();

        assertUnavailable(() -> through(first).incoming(Set.of(buyer), head - 3, head), "node 1");
    }

    @Test
    void openingAChainAndDerivingAddressesAsksNoNode() {
        Chain chain = through(first);

        chain.teller(chain.network().teller()).depositAddress(TestChain.freshId());

        assertThat(first.httpRequests()).isZero();
        assertThat(chain + " " + chain.network() + chain.teller(Address.ZERO)).doesNotContain(KEY, "127.0.0.1");
    }

    @Test
    void aNodeThatIsDownIsNamedByItsPosition() {
        first.close();

        assertUnavailable(through(first)::tip, "node 1", "ConnectException");
    }

    @Test
    void silenceAndAStalledBodyBothTimeOut() {
        requestTimeout = Duration.ofMillis(50);
        first.inject(Faults.hang());
        second.inject(Faults.stalledBody());

        assertUnavailable(through(first, second)::tip, "node 1 timed out", "node 2 timed out");
    }

    @Test
    void aCallEndsWhenItsTimeIsUsedUp() {
        Fault.OfRequest slowError = (payload, exchange) -> {
            pass(Duration.ofSeconds(11));
            return Faults.htmlPage(504).intercept(payload, exchange);
        };
        first.inject(slowError);
        second.inject(slowError);

        assertUnavailable(through(first, second)::tip, "out of time");
        assertThat(first.httpRequests() + second.httpRequests()).isEqualTo(2);
    }

    @Test
    void anInterruptEndsTheWaitAndStaysSet() {
        Thread caller = Thread.currentThread();
        first.inject((Fault.OfRequest) (payload, exchange) -> {
            caller.interrupt();
            return Faults.hang().intercept(payload, exchange);
        });

        assertThatThrownBy(through(first, second)::tip)
                .isInstanceOf(ChainUnavailable.class)
                .hasMessageContaining("interrupted");

        assertThat(Thread.interrupted()).isTrue();
        assertThat(second.calls()).isZero();
    }

    @Test
    void aRateLimitIsWaitedOutWithGrowingPauses() {
        first.inject(Faults.rateLimited(Duration.ZERO), 3);

        assertThat(through(first).tip().head().number()).isEqualTo(testChain.head());
        assertThat(pauses).map(Duration::toMillis).containsExactly(250L, 500L, 1000L);
    }

    @Test
    void retryAfterIsHonouredAcrossCalls() {
        Chain chain = through(first);
        first.inject(Faults.rateLimited(Duration.ofSeconds(30)), 1);

        assertUnavailable(chain::tip, "rate limiting");
        assertUnavailable(chain::tip, "out of time");
        assertThat(first.httpRequests()).isEqualTo(1);

        pass(Duration.ofSeconds(15));
        assertThat(chain.tip().head().number()).isEqualTo(testChain.head());
        assertThat(pauses.get(pauses.size() - 1)).isGreaterThan(Duration.ofSeconds(14));
    }

    @Test
    void aRedirectIsNotFollowed() {
        first.inject(Faults.redirect(second.url()));

        assertUnavailable(through(first)::tip, "HTTP 307");
        assertThat(second.httpRequests()).isZero();
    }

    @Test
    void anAnswerThatUnzipsToAFloodIsCutOff() {
        first.inject(Faults.reply(200, "application/json", " ".repeat(17 << 20)));

        assertUnavailable(through(first)::tip, "over 16 MiB");
    }

    @Test
    void credentialsInAUrlBecomeBasicAuthentication() {
        first.inject((Fault.OfRequest) (payload, exchange) ->
                !"Basic dXNlcjpwQHNz".equals(exchange.getRequestHeaders().getFirst("Authorization")));

        assertThat(at(first.url().toString().replace("//", "//user:p%40ss@"))
                        .block(1)
                        .number())
                .isEqualTo(1);
    }

    @Test
    void aNodeOfAnotherChainIsAskedNothingElse() {
        first.setUpstream(TestChain.of(DevChain.Preset.ETHEREUM).dev().rpcUrl());

        assertUnavailable(through(first)::tip, "chain id 1, not 56");
        assertThat(first.callsByMethod()).containsOnlyKeys("eth_chainId", "eth_call");
    }

    @Test
    void wrongDecimalsStopEverything() {
        definitions = "{\"bsc\": {\"tokens\": {\"USDC\": {\"decimals\": 6}}}}";

        assertUnavailable(through(first)::tip, "USDC has 18 decimals, not 6");
    }

    @Test
    void aNodeIsCheckedOnceAndAgainAfterAnOutage() {
        Chain chain = through(first);
        chain.tip();
        chain.tip();
        assertThat(first.calls("eth_chainId")).isEqualTo(1);

        first.inject(Faults.htmlPage(502), 1);
        first.inject(Faults.wrongChain(97));

        assertUnavailable(chain::tip, "chain id 97, not 56");
    }

    @Test
    void manyThreadsShareAChainThatIsFailingOver() throws Exception {
        first.inject(Faults.htmlPage(502), 5);
        Chain chain = through(first, second);
        List<Callable<Long>> readers = LongStream.range(0, 32)
                .<Callable<Long>>mapToObj(i -> () -> chain.block(i % 8).number() - i % 8)
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            for (Future<Long> difference : threads.invokeAll(readers))
                assertThat(difference.get()).isZero();
        } finally {
            threads.shutdown();
        }
    }
}
