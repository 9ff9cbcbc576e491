package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.NullNode;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.faults.Answer;
import dev.holdfast.faults.Faults;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TipTest extends FaultyNodesFixture {
    @BeforeEach
    void useADepthThatDiffersFromAnvilsFour() {
        definitions = "{\"bsc\": {\"fallbackDepth\": 7}}";
    }

    @Test
    void theFinalizedTagDecides() {
        assertThat(depth(through(first).tip())).isEqualTo(4);
    }

    @Test
    void aNodeThatRejectsTheTagIsTrailedByTheFallbackDepth() {
        first.inject(Faults.noFinalizedTag());

        assertThat(depth(through(first).tip())).isEqualTo(7);
    }

    @Test
    void aYoungChainHasOnlyItsFirstBlockFinal() {
        definitions = "{\"bsc\": {\"fallbackDepth\": 1000000}}";
        first.inject(Faults.noFinalizedTag());

        assertThat(through(first).tip().finalized().number()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "-32603, internal error",
        "-32005, project ID request rate exceeded",
        "-32000, timed out fetching block by tag"
    })
    void aPassingErrorIsNotAMissingTag(int code, String message) {
        first.inject(Faults.onFinalized(Answer.error(code, message)));

        assertUnavailable(through(first)::tip, "JSON-RPC error " + code);
    }

    @Test
    void noFinalizedBlockMeansNoTagOnlyFromANodeThatNeverHadOne() {
        Chain acquainted = through(first);
        acquainted.tip();

        for (Answer none : List.of(Answer.of(NullNode.instance), Answer.error(-32000, "finalized block not found"))) {
            first.heal();
            first.inject(Faults.onFinalized(none));
            assertUnavailable(acquainted::tip, "behind");
            assertThat(depth(through(first).tip())).isEqualTo(7);
        }
    }

    @Test
    void finalityIsNeverAboveTheHead() {
        first.inject(Faults.onFinalized(Answer.of(testChain.dev().rpc("eth_getBlockByNumber", "latest", false))));
        first.inject(Faults.stuckAt(testChain.head() - 1));

        assertUnavailable(through(first)::tip, "above its head");
    }

    @Test
    void aNodeThatStoppedSyncingLosesToOneThatDidNot() {
        first.inject(Faults.stuckAt(testChain.head() - 2));
        pass(Duration.ofMinutes(2));

        assertThat(through(first, second).tip().head().number()).isEqualTo(testChain.head());
    }

    private static long depth(Tip tip) {
        return tip.head().number() - tip.finalized().number();
    }
}
