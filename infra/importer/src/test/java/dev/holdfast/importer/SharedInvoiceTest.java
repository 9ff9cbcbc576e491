package dev.holdfast.importer;

import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.ETHEREUM_USDT;
import static dev.holdfast.core.scenario.Market.usdt;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.importer.rules.OldRecord;
import dev.holdfast.importer.rules.OldState;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Each deposit on an invoice that several attempts share counts for only one of them. */
class SharedInvoiceTest extends ImportedInvoiceScenario {
    @Test
    void aDepositCountsForOneOfTwoUnpaidAttempts() {
        OldRecord older = attempt(OldState.PENDING, ON_TRON, null);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        take(older, newer);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(newer).has("held 100");
        deal(older).hasNothing();
    }

    @Test
    void anAbandonedAttemptInAnotherCoinDoesNotBookWhatAPaidOneCounted() {
        OldRecord abandoned = attempt(OldState.PENDING, ON_SOLANA, null);
        OldRecord paid = attempt(OldState.RELEASED, ON_TRON, DEPOSIT);
        take(abandoned, paid);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(paid).has("released 100");
        deal(abandoned).hasNothing();
    }

    @Test
    void aPaidAttemptThatIsImportedLaterTakesTheInvoiceOver() {
        OldRecord abandoned = attempt(OldState.PENDING, ON_SOLANA, null);
        OldRecord paid = attempt(OldState.PAID, ON_TRON, DEPOSIT);
        take(abandoned);
        take(abandoned, paid);

        TxHash late = TxHash.parse("cd".repeat(32)).orElseThrow();
        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        shkeeper.lists(INVOICE, late, ON_TRON);
        callback(INVOICE, DEPOSIT, ON_TRON);
        callback(INVOICE, late, ON_TRON);
        reconcileForDays();

        deal(paid).has("held 100", "surplus 100");
        deal(abandoned).hasNothing();
    }

    @Test
    void aCancelledAttemptLeavesTheInvoiceToOneThatIsStillPayable() {
        OldRecord payable = attempt(OldState.PENDING, ON_TRON, null);
        OldRecord cancelled = attempt(OldState.CANCELLED, ON_TRON, null);
        take(payable, cancelled);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        callback(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(payable).has("held 100");
        deal(cancelled).hasNothing();
    }

    @Test
    void anOlderAttemptIsStillFundedByALogToItsOwnAddress() {
        OldRecord older = attempt(OldState.PENDING, usdt("100"), null);
        OldRecord newer = attempt(OldState.PENDING, hundred(ETHEREUM_USDT), null);
        take(older, newer);

        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, older.address(), usdt("100")), usdt("100"));
        market.settles();
        reconcileForDays();

        deal(older).has("held 100");
        deal(newer).hasNothing();
    }

    @Test
    void besideAPaidAttemptAnotherBooksOnlyWhatReachedItsAddressAfterThePaidOnesLastUpdate() {
        OldRecord other = attempt(OldState.PENDING, usdt("100"), null);
        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, other.address(), usdt("30")), usdt("30"));
        market.world.pass(Duration.ofDays(11));
        OldRecord paid = attempt(OldState.PAID, hundred(ETHEREUM_USDT), DEPOSIT);
        take(other, paid);

        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, other.address(), usdt("100")), usdt("100"));
        market.settles();
        reconcileForDays();

        deal(other).has("surplus 100");
    }

    @Test
    void aPartPaymentThatASecondPaidRecordStandsForIsNotBookedAgain() {
        OldRecord holder = attempt(OldState.PAID, hundred(ETHEREUM_USDT), DEPOSIT);
        OldRecord pending = attempt(OldState.PENDING, usdt("100"), null);
        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, pending.address(), usdt("30")), usdt("30"));
        TxHash rest = market.transfer(BUYERS_WALLET, pending.address(), usdt("70"));
        shkeeper.lists(INVOICE, rest, usdt("70"));
        market.world.pass(Duration.ofDays(11));
        OldRecord paidAgain = attempt(OldState.PAID, usdt("100"), rest);
        take(holder, pending, paidAgain);

        market.settles();
        reconcileForDays();

        deal(paidAgain).has("surplus 100");
        deal(pending).hasNothing();
    }

    @Test
    void aDepositCountsOnceWhenItsInvoiceChangesHandsJustBeforeItIsBooked() {
        OldRecord holder = attempt(OldState.PENDING, ON_TRON, null);
        take(holder);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        market.justBefore("claims.claim", () -> {
            take(cancelled(holder), newer);
            callback(INVOICE, DEPOSIT, ON_TRON);
        });

        callback(INVOICE, DEPOSIT, ON_TRON);

        deal(newer).has("held 100");
        deal(holder).hasNothing();
    }

    @Test
    void aLaterDepositCountsOnceWhenItsInvoiceChangesHandsWhileAnEarlierOneIsBooked() {
        OldRecord holder = attempt(OldState.PENDING, usdt("100"), null);
        take(holder);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, holder.address(), usdt("30")), usdt("30"));
        TxHash later = market.transfer(BUYERS_WALLET, holder.address(), usdt("70"));
        shkeeper.lists(INVOICE, later, usdt("70"));
        market.settles();
        market.justBefore("claims.claim", () -> {
            take(cancelled(holder), newer);
            callback(INVOICE, later, usdt("70"));
        });

        reconcile();

        deal(holder).has("surplus 30");
        deal(newer).has("surplus 70 USDT on bsc");
    }

    @Test
    void anInvoicePassesToThePayableAttemptWhenALaterFileCancelsItsHolder() {
        OldRecord holder = attempt(OldState.PENDING, ON_TRON, null);
        take(holder);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        take(cancelled(holder), newer);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(newer).has("held 100");
        deal(holder).hasNothing();
    }
}
