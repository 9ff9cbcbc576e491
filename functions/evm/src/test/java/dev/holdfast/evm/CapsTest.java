package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CapsTest extends FaultyNodesFixture {
    private static final List<Address> PAID =
            Stream.generate(TestChain::freshAddress).limit(8).toList();
    private static long from;
    private static long to;

    /** Eight payments in 160 blocks, the last of them in the last block. */
    @BeforeAll
    static void pay() {
        TestChain testChain = TestChain.bsc();
        from = testChain.head() + 1;
        for (Address address : PAID) {
            testChain.dev().mine(19);
            testChain.give(address, testChain.usdt(10));
        }
        to = testChain.head();
    }

    @ParameterizedTest
    @EnumSource
    void aCapOfFiveBlocksLosesNothing(Dialect.Range dialect) {
        first.inject(Faults.rangeCap(5, dialect));

        assertThat(scan(through(first), watching(10), to - 39, to))
                .map(Transfer::to)
                .isEqualTo(PAID.subList(6, 8));
        assertThat(pauses).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aCapOnResultsLosesNothing(Dialect.Results dialect) {
        first.inject(Faults.resultCap(2, dialect));

        assertEveryPaymentIsFound(through(first), 10);
    }

    @Test
    void aCapOnTopicsLosesNothing() {
        first.inject(Faults.topicCap(30));

        assertEveryPaymentIsFound(through(first), 100);
    }

    @Test
    void aNodeThatRefusesBatchesIsOfferedOnlyOne() {
        var batches = new AtomicInteger();
        first.inject((Fault.OfRequest) (payload, exchange) -> {
            if (payload.isArray()) batches.incrementAndGet();
            return Faults.noBatches().intercept(payload, exchange);
        });

        assertEveryPaymentIsFound(through(first), 1_200);
        assertThat(batches).hasValue(1);
    }

    @Test
    void aCapIsRememberedAndOnceLiftedIsOutgrownSlowly() {
        Chain chain = through(first);
        first.inject(Faults.rangeCap(5, Dialect.Range.BSC));
        chain.incoming(watching(10), from, to);
        first.heal();

        List<Long> pageSizes = Stream.generate(
                        () -> chain.incoming(watching(10), from, to).through() - from + 1)
                .limit(24)
                .toList();

        assertThat(pageSizes)
                .isSorted()
                .startsWith(5L, 5L, 5L, 5L, 5L, 5L, 5L, 7L)
                .endsWith(15L);
    }

    @Test
    void probingALastingCapCostsFewCalls() {
        first.inject(Faults.rangeCap(5, Dialect.Range.BSC));

        assertEveryPaymentIsFound(through(first), 10);
        assertThat(first.calls("eth_getLogs"))
                .as("32 pages, 5 halvings, 3 attempts to grow")
                .isEqualTo(40);
    }

    @Test
    void aRateLimitOrABanIsNotMistakenForACap() {
        Chain chain = through(first);
        for (Fault fault : List.of(
                Faults.error("eth_getLogs", -32005, "project ID request rate exceeded"), Faults.logsSwitchedOff())) {
            first.inject(fault);
            assertUnavailable(() -> chain.incoming(watching(10), from, to), "-32005");
            first.remove(fault);

            assertThat(chain.incoming(watching(10), from, to).through()).isEqualTo(to);
        }
    }

    @Test
    void theOperatorsLimitsAreNeverExceeded() {
        definitions = "{\"bsc\": {\"maxBlockRange\": 80, \"maxRecipientsPerFilter\": 4}}";

        assertEveryPaymentIsFound(through(first), 12);
        assertThat(first.calls("eth_getLogs")).as("2 pages of 3 filters").isEqualTo(6);
    }

    @Test
    void oneBlockOverTheResultCapIsSplitByRecipient() {
        List<Address> buyers = Stream.generate(TestChain::freshAddress).limit(6).toList();
        Address exchange = testChain.deploy("BatchSender");
        testChain.give(exchange, testChain.usdt(1));
        List<List<Object>> withdrawals =
                buyers.stream().map(buyer -> List.<Object>of(buyer.value(), 1)).toList();
        String usdt = testChain.dev().token("USDT").address();
        testChain.arrange(exchange, "send(address,(address,uint256)[])", usdt, withdrawals);
        first.inject(Faults.resultCap(2, Dialect.Results.INFURA));

        List<Transfer> transfers = scan(through(first), Set.copyOf(buyers), testChain.head(), testChain.head());

        assertThat(transfers).map(Transfer::to).isEqualTo(buyers);
        assertThat(transfers).map(Transfer::id).doesNotHaveDuplicates();
        assertThat(transfers).map(Transfer::from).containsOnly(exchange);
    }

    @ParameterizedTest
    @CsvSource({
        // Short for so long a list, so read unfiltered:
        "10000, 450, 9",
        "100000, 450, 9",
        // As slow as Ethereum, so read with 20 filters:
        "10000, 12000, 28"
    })
    void aColdPassOver160BlocksTakesFewCalls(int watched, int blockTimeMillis, int calls) {
        definitions = "{\"bsc\": {\"blockTimeMillis\": " + blockTimeMillis + "}}";
        Chain chain = through(first);

        chain.tip();
        TransferPage incoming = chain.incoming(watching(watched), from, to);
        TransferPage outgoing = chain.outgoing(testChain.escrow(), from, to);

        assertThat(incoming.transfers()).map(Transfer::to).isEqualTo(PAID);
        assertThat(List.of(incoming.through(), outgoing.through())).containsOnly(to);
        assertThat(first.calls()).as("%s", first.callsByMethod()).isEqualTo(calls);
    }

    @Test
    void whenUnfilteredTrafficIsOverTheCapFiltersTakeOverAndThatIsRemembered() {
        var watched = new HashSet<>(watching(11_000));
        PAID.subList(1, 8).forEach(watched::remove);
        first.inject(Faults.topicCap(500));
        first.inject(Faults.resultCap(3, Dialect.Results.INFURA));
        Chain chain = through(first);

        assertThat(scan(chain, watched, from, to)).map(Transfer::to).containsExactly(PAID.get(0));
        first.resetCounts();
        assertThat(scan(chain, watched, from, to)).hasSize(1);

        assertThat(first.callsByMethod()).isEqualTo(Map.of("eth_getLogs", 22L, "eth_getBlockByNumber", 2L));
    }

    private static void assertEveryPaymentIsFound(Chain chain, int watched) {
        assertThat(scan(chain, watching(watched), from, to)).map(Transfer::to).isEqualTo(PAID);
    }

    private static Set<Address> watching(int count) {
        return Stream.concat(PAID.stream(), Stream.generate(TestChain::freshAddress))
                .limit(count)
                .collect(Collectors.toSet());
    }
}
