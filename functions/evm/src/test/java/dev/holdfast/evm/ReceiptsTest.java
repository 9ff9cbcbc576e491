package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Faults;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReceiptsTest extends FaultyNodesFixture {
    private static final String GET_RECEIPT = "eth_getTransactionReceipt";
    private static final String SOMETHING_ELSE = Abi.addressWord(TestChain.freshAddress());

    // Where the logs of one sweep and one payout stand in a receipt. The sweep is at 0 and 1, an Approval at 3.
    private static final int PAYOUT_TRANSFER = 2;
    private static final int PAID = 4;

    private final String instruction = TestChain.freshId();

    @Test
    void nullFromOneNodeMeansAskingTheNext() {
        TxHash hash = testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        first.inject(Faults.nullReceipts());

        assertThat(through(first).receipt(hash)).isEmpty();
        assertThat(through(first, second).receipt(hash).orElseThrow().transfers())
                .hasSize(1);
    }

    @Test
    void aNodeThatIsStillIndexingDoesNotKnowButAnOutageIsAnError() {
        TxHash hash = testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        first.inject(Faults.error(GET_RECEIPT, -32000, "transaction indexing is in progress"));
        second.inject(Faults.htmlPage(502));

        assertThat(through(first, second).receipt(hash)).isEmpty();
        assertUnavailable(() -> through(second).receipt(hash), "HTTP 502");
    }

    @Test
    void anAbsentStatusIsNotSuccessButAnotherNodeMayKnow() {
        TxHash hash = testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        first.inject(Faults.receiptsWithoutStatus());

        assertThat(through(first).receipt(hash).map(Receipt::succeeded)).contains(false);
        assertThat(through(first, second).receipt(hash).map(Receipt::succeeded)).contains(true);
    }

    @Test
    void aRevertedTransferMovedNothing() {
        Chain chain = through(first);
        UnsignedTransaction overdraft = Transactions.plainTransfer(
                chain.network(), testChain.account(8), testChain.escrow(), testChain.usdt(1));
        String hash = testChain
                .dev()
                .rpc(
                        "eth_sendTransaction",
                        Map.of(
                                "from",
                                overdraft.from().value(),
                                "to",
                                overdraft.to().value(),
                                "data",
                                overdraft.data(),
                                "gas",
                                "0x30000"))
                .asText();
        testChain.dev().receipt(hash);

        Receipt receipt = chain.receipt(new TxHash(hash)).orElseThrow();

        assertThat(receipt.succeeded()).isFalse();
        assertThat(receipt.sender()).isEqualTo(testChain.account(8));
        assertThat(receipt.transfers()).isEmpty();
    }

    @Test
    void aReceiptThatOutlivedItsBlockIsNoReceipt() {
        TxHash hash = testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        JsonNode cached = testChain.dev().receipt(hash.value());
        first.inject(Faults.rewrite(GET_RECEIPT, actual -> cached));
        assertThat(through(first).receipt(hash)).isPresent();

        testChain.dev().reorg(1);

        assertThat(through(first).receipt(hash)).isEmpty();
    }

    @Test
    void theReceiptOfAnotherTransactionDiscreditsTheNode() {
        JsonNode other = testChain
                .dev()
                .receipt(testChain
                        .give(TestChain.freshAddress(), testChain.usdt(1))
                        .value());
        first.inject(Faults.rewrite(GET_RECEIPT, actual -> other));

        assertUnavailable(() -> through(first).receipt(new TxHash(SOMETHING_ELSE)), "another transaction");
    }

    @Test
    void twoLogsUnderOneIndexDiscreditTheNode() {
        TxHash hash = sweepAndPay();
        editLogs(logs -> log(logs, PAYOUT_TRANSFER).put("logIndex", "0x0"));

        assertUnavailable(() -> through(first).receipt(hash), "two logs under one index");
    }

    static Stream<Named<Consumer<ArrayNode>>> falsePaids() {
        return Stream.of(
                named("another token", logs -> topics(logs, PAID).set(2, SOMETHING_ELSE)),
                named("another recipient", logs -> topics(logs, PAID).set(3, SOMETHING_ELSE)),
                named("another amount", logs -> log(logs, PAID).put("data", SOMETHING_ELSE)),
                named("an id that is too long", logs -> topics(logs, PAID).set(1, "0x" + "f".repeat(64))),
                named("a topic short", logs -> topics(logs, PAID).remove(3)),
                named("no topics", logs -> topics(logs, PAID).removeAll()),
                named("no data", logs -> log(logs, PAID).put("data", "0x")),
                named("no transfer", logs -> logs.remove(PAYOUT_TRANSFER)),
                named(
                        "a transfer only afterwards",
                        logs -> log(logs, PAYOUT_TRANSFER).put("logIndex", "0x9")));
    }

    @ParameterizedTest
    @MethodSource("falsePaids")
    void aPaidEventThatNoTransferBearsOutIsIgnored(Consumer<ArrayNode> edit) {
        TxHash hash = sweepAndPay();
        editLogs(edit);

        Receipt receipt = through(first).receipt(hash).orElseThrow();

        assertThat(receipt.payouts()).isEmpty();
    }

    @Test
    void aTransactionWithoutAReceiptIsPendingOnlyIfANodeKnowsIt() {
        TxHash sent = testChain.give(TestChain.freshAddress(), testChain.usdt(1));
        first.inject(Faults.nullReceipts());

        assertThat(through(first).isPending(sent)).isTrue();
        assertThat(through(first).isPending(new TxHash("0x" + "ab".repeat(32)))).isFalse();
    }

    @Test
    void oneTransferBearsOutOnlyOnePaidEventOfAContract() {
        TxHash hash = sweepAndPay();
        editLogs(logs -> {
            logs.add(log(logs, PAID).deepCopy().put("logIndex", "0x9"));
            topics(logs, PAID + 1).set(1, Abi.idWord(TestChain.freshId()));
        });

        assertThat(through(first).receipt(hash).orElseThrow().payouts())
                .map(TellerPayout::instructionId)
                .containsExactly(instruction);
    }

    @Test
    void underARangeCapAPayoutIsFoundByItsTimeAmongBlocksThatShareIt() {
        testChain.dev().advanceTime(10);
        testChain.dev().rpc("anvil_setBlockTimestampInterval", 0);
        testChain.dev().mine(12);
        TxHash hash = sweepAndPay();
        testChain.dev().rpc("anvil_removeBlockTimestampInterval");
        testChain.dev().advanceTime(10);
        testChain.dev().mine(20);
        first.inject(Faults.rangeCap(5, Dialect.Range.QUICKNODE_PAID));
        Chain chain = through(first);
        Teller teller = chain.teller(chain.network().teller());
        Block head = chain.tip().head();
        Teller.Use use = teller.uses(List.of(instruction), head).get(instruction);

        assertThat(teller.find(instruction, use, 0, head).map(Receipt::hash)).contains(hash);
        assertThat(first.calls("eth_getLogs"))
                .as("the whole range, then 16 blocks in fives")
                .isEqualTo(5);
        assertThat(teller.find(TestChain.freshId(), use, 0, head)).isEmpty();
    }

    @Test
    void aPayoutIsKnownFromStorageWhileANodeWithholdsItsEvent() {
        long before = testChain.head();
        TxHash hash = sweepAndPay();
        first.inject(Faults.logsStuckAt(before));
        Chain chain = through(first);
        Address teller = chain.network().teller();
        Block head = chain.tip().head();

        Teller.Use use = chain.teller(teller).uses(List.of(instruction), head).get(instruction);

        assertThat(use.outcome()).isEqualTo(Teller.Outcome.PAID);
        assertThat(chain.teller(teller).find(instruction, use, before, head)).isEmpty();
        assertThat(through(first, second)
                        .teller(teller)
                        .find(instruction, use, before, head)
                        .map(Receipt::hash))
                .contains(hash);
    }

    private TxHash sweepAndPay() {
        Chain chain = testChain.chain();
        Address teller = chain.network().teller();
        String payment = TestChain.freshId();
        testChain.give(chain.teller(teller).depositAddress(payment), testChain.usdt(10));
        var sweep = new Transactions.Sweep(payment, testChain.usdt(0).asset());
        var payout = new Transactions.Payout(
                instruction,
                TestChain.freshAddress(),
                testChain.usdt(10),
                testChain.dev().time().plusSeconds(600));
        return testChain.send(
                Transactions.tellerPay(chain.network(), testChain.escrow(), teller, List.of(sweep), List.of(payout)));
    }

    private void editLogs(Consumer<ArrayNode> edit) {
        first.inject(Faults.rewrite(GET_RECEIPT, receipt -> {
            edit.accept((ArrayNode) receipt.get("logs"));
            return receipt;
        }));
    }

    private static ObjectNode log(ArrayNode logs, int index) {
        return (ObjectNode) logs.get(index);
    }

    private static ArrayNode topics(ArrayNode logs, int index) {
        return (ArrayNode) logs.get(index).get("topics");
    }
}
