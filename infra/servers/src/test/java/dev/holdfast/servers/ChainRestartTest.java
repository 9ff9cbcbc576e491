package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainRestartTest {
    private static final String HOLDER = "0x000000000000000000000000000000000000bEEF";

    @TempDir
    Path directory;

    @Test
    void aRestartKeepsBalancesLogsReceiptsPricesAndTime() {
        JsonNode receipt;
        Instant time;
        try (var chain = start()) {
            receipt = chain.receipt(chain.mint("USDT", HOLDER, BigInteger.TEN));
            chain.setFeed("EUR", BigInteger.TWO);
            chain.advanceTime(86_400);
            time = chain.time();
        }

        try (var chain = start()) {
            String usdt = chain.token("USDT").address();
            String feed = chain.preset().feed("EUR");
            assertThat(Abi.words(DevChainTest.finalized(chain, usdt, Abi.call("balanceOf(address)", HOLDER))))
                    .containsExactly(BigInteger.TEN);
            assertThat(chain.receipt(receipt.path("transactionHash").asText())).isEqualTo(receipt);
            assertThat(chain.rpc("eth_getLogs", Map.of("address", usdt, "fromBlock", "0x0")))
                    .isEqualTo(receipt.path("logs"));
            assertThat(Abi.words(chain.call(feed, Abi.call("latestRoundData()")))
                            .get(1))
                    .isEqualTo(2);
            assertThat(chain.time()).isBetween(time, time.plus(Duration.ofHours(1)));
            chain.mint("USDT", HOLDER, BigInteger.ONE);
            assertThat(chain.balanceOf("USDT", HOLDER)).isEqualTo(11);
        }
    }

    @Test
    void aRestoredChainCarriesOnFromALaterStartTime() {
        JsonNode block;
        try (var chain = start()) {
            block = chain.rpc("eth_getBlockByNumber", "latest", false);
        }
        Instant later =
                Instant.ofEpochSecond(Long.decode(block.path("timestamp").asText()) + 86_400);

        var options = Options.temporary().withStateDirectory(directory).withStartTime(later);
        try (var chain = DevChain.start(Preset.BSC, options)) {
            long next = Long.decode(block.path("number").asText()) + 1;
            assertThat(chain.rpc("eth_getBlockByNumber", "0x" + Long.toHexString(next), false)
                            .path("parentHash"))
                    .isEqualTo(block.path("hash"));
            assertThat(chain.time()).isBetween(later, later.plus(Duration.ofHours(1)));
        }
    }

    @Test
    void whatAReorgDroppedStaysDroppedAfterARestart() {
        String dropped;
        try (var chain = start()) {
            dropped = chain.mint("USDT", HOLDER, BigInteger.TEN);
            chain.reorg(1);
        }

        try (var chain = start()) {
            String usdt = chain.token("USDT").address();
            assertThat(chain.rpc("eth_getLogs", Map.of("address", usdt, "fromBlock", "0x0")))
                    .isEmpty();
            assertThat(chain.rpc("eth_getTransactionReceipt", dropped).isNull()).isTrue();
        }
    }

    @Test
    void aChainKilledWhileSavingComesBackFromItsLastSnapshot() throws IOException {
        try (var chain = start()) {
            String hash = chain.mint("USDT", HOLDER, BigInteger.TEN);
            assertThat(Waiting.until(Duration.ofSeconds(30), () -> snapshotMentions(hash)))
                    .isTrue();
        }
        Files.writeString(directory.resolve("state-on-exit.json"), "{\"block\":{\"numb");

        try (var chain = start()) {
            assertThat(chain.balanceOf("USDT", HOLDER)).isEqualTo(10);
        }
    }

    private DevChain start() {
        return DevChain.start(Preset.BSC, Options.temporary().withStateDirectory(directory));
    }

    private boolean snapshotMentions(String text) {
        try {
            Path snapshot = directory.resolve("state.json");
            return Files.exists(snapshot) && Files.readString(snapshot).contains(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
