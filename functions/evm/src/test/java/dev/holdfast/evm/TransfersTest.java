package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransfersTest extends FaultyNodesFixture {
    private static final String OTHER_HASH = "0x" + "77".repeat(32);

    private final Address buyer = TestChain.freshAddress();
    private final Set<Address> watched = Set.of(buyer);
    private final long start = testChain.head() + 1;

    @Test
    void anAmountTooLargeForALongArrivesWhole() {
        Address sender = testChain.account(2);
        testChain.give(sender, testChain.usdt(1_000_000));
        Chain chain = through(first);
        TxHash hash =
                testChain.send(Transactions.plainTransfer(chain.network(), sender, buyer, testChain.usdt(1_000_000)));
        long block = testChain.head();

        var expected =
                List.of(new Transfer(new TransferId("bsc", hash, 0), sender, buyer, testChain.usdt(1_000_000), block));
        assertThat(chain.incoming(watched, start, block)).isEqualTo(new TransferPage(block, expected));
        assertThat(chain.outgoing(sender, start, block)).isEqualTo(new TransferPage(block, expected));
        assertThat(chain.outgoingIn(sender, chain.block(block))).isEqualTo(expected);
        assertThat(chain.outgoingIn(sender, chain.block(block - 1))).isEmpty();
    }

    @Test
    void watchingNobodyAsksNothing() {
        assertThat(through(first).incoming(Set.of(), 1, 5)).isEqualTo(new TransferPage(5, List.of()));
        assertThat(first.calls()).isZero();
    }

    @Test
    void lookAlikeTokensNftsAndZeroesAreDroppedEvenIfTheNodeIgnoresTheFilter() {
        for (String contract : List.of("PeggedToken", "Collectible"))
            testChain.arrange(testChain.deploy(contract), "mint(address,uint256)", buyer.value(), 5);
        testChain.give(buyer, testChain.usdt(0));
        testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        testChain.give(buyer, testChain.money("USDC", 2));
        first.inject((Fault.OfCall) (call, upstream) -> {
            if (call.is("eth_getLogs")) ((ObjectNode) call.param(0)).remove(List.of("address", "topics"));
            return upstream.apply(call);
        });
        Chain chain = through(first);

        assertThat(scan(chain, watched, start, testChain.head()))
                .map(Transfer::amount)
                .containsExactly(testChain.money("USDC", 2));
        assertThat(chain.outgoing(buyer, start, testChain.head()).transfers()).isEmpty();
    }

    @Test
    void repeatedLogsComeOnceAndInOrder() {
        testChain.give(buyer, testChain.usdt(1));
        testChain.give(buyer, testChain.usdt(2));
        first.inject(Faults.repeatedLogs());

        assertThat(scan(through(first), watched, start, testChain.head()))
                .map(Transfer::amount)
                .containsExactly(testChain.usdt(1), testChain.usdt(2));
    }

    static Stream<Named<Consumer<ObjectNode>>> strays() {
        return Stream.of(
                named("removed", log -> log.put("removed", true)),
                named("before the range", log -> log.put("blockNumber", "0x1")),
                named("after the range", log -> log.put("blockNumber", "0xffffff")),
                named(
                        "shaped like an NFT's",
                        log -> log.put("data", "0x").withArrayProperty("topics").add(OTHER_HASH)),
                named("with too much data", log -> log.put("data", OTHER_HASH + "00")));
    }

    @ParameterizedTest
    @MethodSource("strays")
    void aStrayLogIsDropped(Consumer<ObjectNode> change) {
        testChain.give(buyer, testChain.usdt(1));
        first.inject(withChangedCopy(change.andThen(log -> log.put("logIndex", "0x9"))));

        assertThat(scan(through(first), watched, start, testChain.head())).hasSize(1);
    }

    @Test
    void twoLogsUnderOneIndexDiscreditTheNode() {
        testChain.give(buyer, testChain.usdt(1));
        first.inject(withChangedCopy(log -> log.put("data", OTHER_HASH)));

        assertUnavailable(() -> through(first).incoming(watched, start, start), "two logs under one index");
        assertThat(scan(through(first, second), watched, start, start))
                .map(Transfer::amount)
                .containsExactly(testChain.usdt(1));
    }

    @Test
    void logsFromAnotherForkThanTheHeaderDiscreditTheNode() {
        testChain.give(buyer, testChain.usdt(1));
        first.inject(withChangedCopy(log -> log.put("logIndex", "0x9").put("blockHash", OTHER_HASH)));

        assertUnavailable(() -> through(first).incoming(watched, start, start), "logs from another block");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLaggingNodesEmptyListIsNotBelieved(boolean takesBatches) {
        testChain.give(buyer, testChain.usdt(1));
        testChain.dev().mine(2);
        long head = testChain.head();
        first.inject(Faults.stuckAt(start - 1));
        if (!takesBatches) first.inject(Faults.noBatches());

        assertUnavailable(() -> through(first).incoming(watched, start, head), "lacks block " + head);
        assertUnavailable(() -> through(first).outgoing(Address.ZERO, start, head), "lacks block " + head);
        assertThat(scan(through(first, second), watched, start, head)).hasSize(1);
    }

    @Test
    void aBalancerThatSwitchesBackendsBetweenRequestsCannotHideABlock() {
        testChain.give(buyer, testChain.usdt(1));
        testChain.dev().mine(2);
        var lagging = new AtomicBoolean();
        first.inject((Fault.OfRequest) (payload, exchange) -> {
            lagging.set(payload.toString().contains("eth_getLogs"));
            return false;
        });
        first.inject((Fault.OfCall) (call, upstream) ->
                lagging.get() ? Faults.stuckAt(start - 1).answer(call, upstream) : upstream.apply(call));

        assertUnavailable(() -> through(first).incoming(watched, start, start + 2), "behind");
    }

    @Test
    void theBloomFilterExposesFreshHeadersOverStaleLogs() {
        testChain.give(buyer, testChain.usdt(1));
        first.inject(Faults.logsStuckAt(start - 1));
        Set<Address> crowd = Stream.concat(
                        Stream.of(buyer),
                        Stream.generate(TestChain::freshAddress).limit(600))
                .collect(Collectors.toSet());

        assertUnavailable(() -> through(first).incoming(watched, start, start), "behind");
        assertUnavailable(() -> through(first).incoming(crowd, start, start), "behind");
    }

    @Test
    void aBlockThatWasReorganisedAwayProvesNothing() {
        testChain.give(buyer, testChain.usdt(1));
        Chain chain = through(first);
        Block orphan = chain.block(start);

        testChain.dev().reorg(1);

        assertThat(scan(chain, watched, start, start)).isEmpty();
        assertUnavailable(() -> chain.outgoingIn(Address.ZERO, orphan), "another fork");
        assertUnavailable(
                () -> chain.teller(chain.network().teller()).uses(List.of(TestChain.freshId()), orphan),
                "another fork");
    }

    private static Fault withChangedCopy(Consumer<ObjectNode> change) {
        return Faults.rewrite("eth_getLogs", logs -> {
            ObjectNode copy = logs.get(0).deepCopy();
            change.accept(copy);
            return ((ArrayNode) logs).add(copy);
        });
    }
}
