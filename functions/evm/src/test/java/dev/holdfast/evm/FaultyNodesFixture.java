package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.faults.FaultyNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** Two faulty proxies in front of the shared chain, and a clock on which pauses take no time. */
abstract class FaultyNodesFixture {
    static final String KEY = "s3cr3tK3y";

    final TestChain testChain = TestChain.bsc();
    final FaultyNode first = FaultyNode.start(testChain.dev().rpcUrl());
    final FaultyNode second = FaultyNode.start(testChain.dev().rpcUrl());
    final List<Duration> pauses = new CopyOnWriteArrayList<>();
    final AtomicReference<Instant> now = new AtomicReference<>(testChain.dev().time());
    Duration requestTimeout = Duration.ofSeconds(20);
    String definitions = "";

    @AfterEach
    void closeProxies() {
        first.close();
        second.close();
    }

    Chain through(FaultyNode... nodes) {
        return at(Stream.of(nodes).map(FaultyNodesFixture::keyed).collect(Collectors.joining(",")));
    }

    Chain at(String urls) {
        RpcTimeouts.Pause pause = time -> {
            pauses.add(time);
            pass(time);
        };
        var timeouts = new RpcTimeouts(now::get, pause, requestTimeout, Duration.ofSeconds(20));
        return EvmChains.open("bsc=" + urls, definitions, testChain.escrow(), Register.EMPTY, timeouts)
                .named("bsc");
    }

    void pass(Duration time) {
        now.updateAndGet(before -> before.plus(time));
    }

    static String keyed(FaultyNode node) {
        return node.url() + "/v2/" + KEY + "?apikey=" + KEY;
    }

    /** Page after page, as the poller does it. */
    static List<Transfer> scan(Chain chain, Set<Address> recipients, long from, long to) {
        var transfers = new ArrayList<Transfer>();
        for (long next = from; next <= to; ) {
            TransferPage page = chain.incoming(recipients, next, to);
            assertThat(page.through()).isBetween(next, to);
            transfers.addAll(page.transfers());
            next = page.through() + 1;
        }
        return transfers;
    }

    /** Every failure is also checked for leaks, causes and suppressed exceptions included. */
    void assertUnavailable(Runnable call, String... reasons) {
        assertThatThrownBy(call::run)
                .isInstanceOf(ChainUnavailable.class)
                .hasMessageContainingAll(reasons)
                .satisfies(error -> assertThat(org.assertj.core.util.Throwables.getStackTrace(error))
                        .doesNotContain(KEY, "127.0.0.1"));
    }
}
