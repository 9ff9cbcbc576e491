package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import dev.holdfast.servers.DevContracts.BatchSender;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DevContractsTest {
    private static final String TRANSFER = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";

    @AutoClose
    private static final DevChain chain = DevChain.start(Preset.BSC, Options.temporary());

    @Test
    void aBatchPutsSeveralTransfersInOneTransaction() {
        var items = List.of(
                new BatchSender.Item(chain.account(1), BigInteger.ONE),
                new BatchSender.Item(chain.account(1), BigInteger.TEN));

        String hash = BatchSender.deploy(chain).send("USDT", items);

        assertThat(chain.receipt(hash).path("logs"))
                .extracting(log -> log.at("/topics/0").asText())
                .containsExactly(TRANSFER, TRANSFER);
        assertThat(chain.balanceOf("USDT", chain.account(1))).isEqualTo(11);
    }

    @Test
    void aLookAlikeDiffersOnlyInItsAddress() {
        var fake = DevContracts.LookAlikeToken.deploy(chain, "USDT");

        String hash = fake.transfer(chain.account(3), chain.account(2), BigInteger.TEN);

        assertThat(chain.receipt(hash).at("/logs/0/topics/0").asText()).isEqualTo(TRANSFER);
        assertThat(chain.call(fake.address(), Abi.call("symbol()"))).isEqualTo("0x" + Abi.encode("USDT"));
        assertThat(chain.balanceOf("USDT", chain.account(2))).isZero();
    }

    @Test
    void aCollectiblesTransferHasFourTopicsAndNoData() {
        String hash = DevContracts.Collectible.deploy(chain).mint(chain.account(1), BigInteger.TEN);

        JsonNode log = chain.receipt(hash).at("/logs/0");
        assertThat(log.path("topics")).hasSize(4);
        assertThat(log.at("/topics/0").asText()).isEqualTo(TRANSFER);
        assertThat(log.path("data").asText()).isEqualTo("0x");
    }

    @Test
    void theOracleNamesOnlyThoseOnItsList() {
        var oracle = DevContracts.SanctionsOracle.deploy(chain);

        oracle.setSanctioned(chain.account(1), true);

        assertThat(read(oracle.address(), "isSanctioned(address)", chain.account(1)))
                .containsExactly(1L);
        assertThat(read(oracle.address(), "isSanctioned(address)", chain.account(2)))
                .containsExactly(0L);
    }

    @Test
    void theSequencerFeedSaysSinceWhenItIsDown() {
        var feed = DevContracts.SequencerFeed.deploy(chain);
        assertThat(read(feed.address(), "latestRoundData()").get(1)).isZero();

        feed.downSince(Instant.ofEpochSecond(1234));

        assertThat(read(feed.address(), "latestRoundData()").subList(1, 3)).containsExactly(1L, 1234L);
    }

    private static List<Long> read(String contract, String signature, Object... arguments) {
        return Abi.words(chain.call(contract, Abi.call(signature, arguments))).stream()
                .map(BigInteger::longValueExact)
                .toList();
    }
}
