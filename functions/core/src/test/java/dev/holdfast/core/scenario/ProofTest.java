package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.usecase.audit.JournalCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ProofTest extends Scenario {
    @Test
    void theAuditCountsTheWalletAndUnsweptDeposits() {
        market.checkout("100").buyerPays("130");
        market.deliveredOrder("200").release().sendAndSettle();
        var solvency = market.audit();
        assertThat(solvency.isProven()).isTrue();
        assertThat(lineOf(solvency))
                .extracting(Solvency.Line::owed, Solvency.Line::inWallet, Solvency.Line::unswept)
                .containsExactly(usdt("135"), usdt("5"), usdt("130"));
    }

    @Test
    void moneyOnTheMoveIsNoShortfall() {
        market.deliveredOrder("100").release().send();
        market.checkout("50").buyerSends("50");
        assertThat(lineOf(market.audit()))
                .extracting(Solvency.Line::owed, Solvency.Line::onChain)
                .containsOnly(usdt("100"));
    }

    @Test
    void aTheftIsFlaggedAndIsAShortfallUntilItIsMadeGood() {
        var order = steal("30", market.fundedOrder("100"));
        assertThat(lineOf(market.audit()).shortfall()).isEqualTo(usdt("30"));
        assertThat(market.review()).containsExactly(Finding.Kind.UNEXPLAINED_OUTFLOW, Finding.Kind.SHORTFALL);

        market.transfer(STRANGER, Networks.ESCROW_WALLET, usdt("30"));
        market.settles();
        assertThat(market.audit().isProven()).isTrue();
        assertThat(market.review()).doesNotContain(Finding.Kind.SHORTFALL);
        order.has("held 100");
    }

    @Test
    void anAuditThatRunsOutOfTimeProvesNothingAndClearsNoShortfall() {
        var order = steal("30", market.fundedOrder("100"));
        market.audit();
        assertThat(market.service.auditor().audit(() -> true).isProven()).isFalse();
        assertThat(market.review()).contains(Finding.Kind.SHORTFALL);
        order.has("held 100");
    }

    @Test
    void aPayoutThatTheNodeHidesIsAProblemAndNotAShortfall() {
        var order = market.deliveredOrder("100");
        market.bsc.node().withheld.add(order.release().send());
        market.settles();
        var solvency = market.audit();
        assertThat(solvency.hasShortfall()).isFalse();
        assertThat(solvency.problems()).singleElement().asString().contains("open payouts of USDT on bsc");
        order.has("releasing 100");
    }

    @Test
    void aHiddenPayoutExcusesNoLargerShortfall() {
        var order = market.deliveredOrder("100");
        market.bsc.node().withheld.add(order.release("40").send());
        steal("1", order);
        assertThat(market.audit().hasShortfall()).isTrue();
        order.has("releasable 60", "releasing 40");
    }

    @Test
    void aChainThatIsDownLeavesTheAuditUnprovenAndTheOthersAudited() {
        market.fundedOrder("100");
        market.world.chain("ethereum").node().isDown = true;
        var solvency = market.audit();
        assertThat(solvency.isProven()).isFalse();
        assertThat(lineOf(solvency).owed()).isEqualTo(usdt("100"));
    }

    @Test
    void aCommitThatBreaksAnInvariantIsNamedAndHoldsUpNoOtherOrder() {
        var damaged = new Market();
        var order = damaged.fundedOrder("100");
        var other = damaged.checkout("50");
        var address = order.address();
        var journal = order.now().orderId().journal();
        long version = order.order().version() + 1;
        var overdraft = order.now().posting(Posting.Type.ADJUSTMENT, Account.HELD, Account.SURPLUS, usdt("101"));
        Ports ports = damaged.world.ports();
        ports.orderJournal()
                .append(new Commit<>(
                        journal,
                        version,
                        damaged.world.now(),
                        ADA,
                        "forged",
                        Decision.<OrderFact>of(new PaymentFact.Adjusted(order.id(), "Forged"), overdraft),
                        ""));

        assertThat(new JournalCheck(ports.orderJournal(), ports.sellerJournal())
                        .run()
                        .faults())
                .extracting(JournalCheck.Fault::journal, JournalCheck.Fault::version)
                .containsExactly(tuple(journal, version));
        damaged.transfer(BUYERS_WALLET, address, usdt("5"));
        other.buyerPays("50");
        assertThat(damaged.audit().isProven()).isFalse();
        assertThat(damaged.review()).containsOnly(Finding.Kind.UNBOOKED_TRANSFER, Finding.Kind.BROKEN_JOURNAL);
        other.has("held 50");
    }

    @Test
    void anAuditAsksAboutADepositAddressOncePerToken() {
        market.fundedOrder("100");
        List<String> calls = new ArrayList<>();
        market.world.connect(new Interceptor() {
            @Override
            public void read(String call) {
                calls.add(call);
            }

            @Override
            public <T> T write(String call, Supplier<T> write) {
                return write.get();
            }
        });

        assertThat(market.audit().isProven()).isTrue();

        int tokens = market.world.ports().chains().all().stream()
                .mapToInt(chain -> chain.network().tokens().size())
                .sum();
        assertThat(calls).filteredOn("chain.deposits"::equals).hasSize(tokens);
    }

    private Deal steal(String amount, Deal order) {
        market.wallet.sendUnasked(List.of(
                new Call.Sweep(order.id(), USDT), new Call.Send(Networks.ESCROW_WALLET, STRANGER, usdt(amount))));
        market.settles();
        return order;
    }

    private static Solvency.Line lineOf(Solvency solvency) {
        return solvency.lines().stream()
                .filter(line -> line.asset().equals(USDT))
                .findFirst()
                .orElseThrow();
    }
}
