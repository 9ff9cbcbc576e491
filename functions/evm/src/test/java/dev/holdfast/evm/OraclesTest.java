package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.port.chain.Chain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OraclesTest extends FaultyNodesFixture {
    private static final Instant LONG_AGO = Instant.ofEpochSecond(1_700_000_000);

    private final Chain chain = through(first);

    @ParameterizedTest
    @CsvSource({"99870000, 0.9987", "0, 0", "-100000000, -1"})
    void aFeedIsReportedUnjudged(long answer, BigDecimal dollars) {
        testChain.dev().setFeed("USDC", BigInteger.valueOf(answer), LONG_AGO);

        FeedReading reading =
                chain.read(chain.network().feed("USDC").orElseThrow().address());

        assertThat(reading.answer()).isEqualByComparingTo(dollars);
        assertThat(reading.updatedAt()).isEqualTo(LONG_AGO);
    }

    @Test
    void aSequencerIsUpOnlyOnceItsFeedSaysSo() {
        Address feed = testChain.deploy("SequencerFeed");
        assertThat(chain.sequencerUpSince(feed)).isEmpty();

        testChain.arrange(feed, "set(bool,uint256)", false, LONG_AGO.getEpochSecond());
        assertThat(chain.sequencerUpSince(feed)).contains(LONG_AGO);

        testChain.arrange(feed, "set(bool,uint256)", true, LONG_AGO.getEpochSecond());
        assertThat(chain.sequencerUpSince(feed)).isEmpty();
    }

    @Test
    void theSanctionsOracleKnowsItsList() {
        Address oracle = testChain.deploy("SanctionsOracle");
        Address listed = TestChain.freshAddress();
        testChain.arrange(oracle, "set(address,bool)", listed.value(), true);

        assertThat(chain.isSanctioned(oracle, List.of(TestChain.freshAddress(), listed)))
                .isTrue();
        assertThat(chain.isSanctioned(oracle, List.of(TestChain.freshAddress())))
                .isFalse();
    }

    @Test
    void anEmptyAnswerOrARevertIsNeverAZeroOrANo() {
        for (Address wrong : List.of(TestChain.freshAddress(), testChain.deploy("Collectible"))) {
            assertUnavailable(() -> chain.read(wrong), "revert");
            assertUnavailable(() -> chain.sequencerUpSince(wrong), "revert");
            assertUnavailable(() -> chain.isSanctioned(wrong, List.of(wrong)), "revert");
            assertUnavailable(
                    () -> chain.teller(wrong)
                            .uses(List.of(TestChain.freshId()), chain.tip().head()),
                    "revert");
            assertUnavailable(
                    () -> chain.teller(wrong)
                            .deposits(testChain.usdt(0).asset(), List.of(TestChain.freshId()), testChain.head()),
                    "revert");
        }
        assertThat(pauses).isEmpty();
    }

    @Test
    void aBalanceIsOfTheBlockAskedForOrNotGivenAtAll() {
        Address holder = TestChain.freshAddress();
        Asset usdt = testChain.usdt(0).asset();
        testChain.give(holder, testChain.usdt(3));
        long block = testChain.head();

        assertThat(chain.balanceOf(usdt, holder, block - 1)).isEqualTo(testChain.usdt(0));
        assertThat(chain.balanceOf(usdt, holder, block)).isEqualTo(testChain.usdt(3));
        assertUnavailable(() -> chain.balanceOf(usdt, holder, block + 1), "behind");
    }
}
