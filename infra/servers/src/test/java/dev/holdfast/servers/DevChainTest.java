package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevChainTest {
    private static final BigInteger TEN = BigInteger.TEN;

    @AutoClose
    private static final DevChain chain = DevChain.start(Preset.ETHEREUM, Options.temporary());

    @ParameterizedTest
    @CsvSource({"BSC, 0x38, 18", "ETHEREUM, 0x1, 6"})
    void aNewChainIsReadyAtItsFinalizedBlock(Preset preset, String chainId, int decimals) {
        try (var fresh = DevChain.start(preset, Options.temporary())) {
            assertThat(fresh.rpc("eth_chainId").asText()).isEqualTo(chainId);
            assertThat(Abi.address(finalized(fresh, fresh.teller(), Abi.call("escrow()"))))
                    .isEqualTo("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
            for (var token : preset.tokens()) {
                assertThat(Abi.words(finalized(fresh, token.address(), Abi.call("decimals()"))))
                        .containsExactly(BigInteger.valueOf(decimals));
            }
        }
    }

    @Test
    void aTransferBecomesFinalOnlyAfterMoreBlocks() {
        String holder = chain.account(1);
        String usdt = chain.token("USDT").address();
        String balance = Abi.call("balanceOf(address)", holder);
        chain.mint("USDT", holder, TEN);
        assertThat(Abi.words(finalized(chain, usdt, balance))).containsExactly(BigInteger.ZERO);

        chain.mine(16);

        assertThat(Abi.words(finalized(chain, usdt, balance))).containsExactly(TEN);
    }

    @Test
    void ethereumsUsdtReturnsNothingAndWantsItsAllowanceReset() {
        String usdt = chain.token("USDT").address();
        String approve = Abi.call("approve(address,uint256)", chain.teller(), 5);
        assertThat(chain.call(usdt, Abi.call("transfer(address,uint256)", chain.teller(), 0)))
                .isEqualTo("0x");
        chain.send(chain.account(2), usdt, approve, "0x0");

        assertThatThrownBy(() -> chain.send(chain.account(2), usdt, approve, "0x0"))
                .hasMessageContaining("reset the allowance first");
    }

    @Test
    void aReorgUndoesATransfer() {
        String hash = chain.mint("USDC", chain.account(3), TEN);

        chain.reorg(1);

        assertThat(chain.balanceOf("USDC", chain.account(3))).isZero();
        assertThat(chain.rpc("eth_getTransactionReceipt", hash).isNull()).isTrue();
        chain.mint("USDC", chain.account(3), BigInteger.ONE);
        assertThat(chain.balanceOf("USDC", chain.account(3))).isOne();
    }

    @Test
    void neitherMiningNorAReorgMovesTheClock() {
        chain.advanceTime(3600);
        Instant before = chain.time();

        chain.reorg(2);
        chain.mine(500);

        assertThat(chain.time()).isBetween(before, before.plusSeconds(250));
    }

    @Test
    void aFeedStaysFreshUntilItIsGivenATime() {
        Instant before = chain.time();
        chain.advanceTime(86_400);
        assertThat(chain.time()).isAfterOrEqualTo(before.plusSeconds(86_400));
        assertThat(round("EUR").get(1)).isEqualTo(110_000_000);
        assertThat(round("EUR").get(3)).isEqualTo(chain.time().getEpochSecond());

        chain.setFeed("EUR", TEN, before);

        assertThat(round("EUR").get(1)).isEqualTo(TEN);
        assertThat(round("EUR").get(3)).isEqualTo(before.getEpochSecond());
    }

    @Test
    void simultaneousTransactionsOfOneAccountAllLand() {
        IntStream.range(0, 16).parallel().forEach(i -> chain.mint("USDC", chain.account(4), BigInteger.ONE));

        assertThat(chain.balanceOf("USDC", chain.account(4))).isEqualTo(16);
    }

    @Test
    void anAttachedChainIsTheSameChainAndStaysUp() {
        try (var attached = DevChain.attach(Preset.ETHEREUM, chain.rpcUrl())) {
            attached.mint("USDC", chain.account(5), TEN);
        }

        assertThat(chain.balanceOf("USDC", chain.account(5))).isEqualTo(TEN);
        assertThatThrownBy(() -> DevChain.attach(Preset.BSC, chain.rpcUrl())).hasMessageContaining("not bsc");
    }

    @Test
    void aBusyPortIsNamedAsTheCause() {
        var samePort = Options.temporary().withPort(chain.rpcUrl().getPort());

        assertThatThrownBy(() -> DevChain.start(Preset.BSC, samePort)).hasMessageContaining("already in use");
    }

    @Test
    void timedBlocksComeByThemselvesFromTheStartTime() {
        Instant start = Instant.parse("2024-03-01T00:00:00Z");
        var options = Options.temporary().withBlockTime(Duration.ofMillis(100)).withStartTime(start);
        try (var timed = DevChain.start(Preset.BSC, options)) {
            JsonNode head = timed.rpc("eth_blockNumber");

            assertThat(Waiting.until(Duration.ofSeconds(30), () -> !head.equals(timed.rpc("eth_blockNumber"))))
                    .isTrue();
            assertThat(timed.time()).isBetween(start, start.plus(Duration.ofHours(1)));
        }
    }

    @Test
    void aTransactionDoesNotWaitForTheTimer() {
        try (var timed = DevChain.start(Preset.BSC, Options.temporary().withBlockTime(Duration.ofHours(1)))) {
            timed.mint("USDT", timed.account(1), TEN);

            assertThat(timed.balanceOf("USDT", timed.account(1))).isEqualTo(TEN);
        }
    }

    private static List<BigInteger> round(String currency) {
        return Abi.words(chain.call(chain.preset().feed(currency), Abi.call("latestRoundData()")));
    }

    static String finalized(DevChain chain, String to, String data) {
        return chain.rpc("eth_call", Map.of("to", to, "data", data), "finalized")
                .asText();
    }
}
