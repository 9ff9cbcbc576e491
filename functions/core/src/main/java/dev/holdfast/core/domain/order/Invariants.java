package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Entry;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;

/** What must be true of an order after every commit, whichever rule made it. */
final class Invariants {
    private Invariants() {}

    static void check(Order order) {
        long live = order.payments().stream()
                .filter(payment -> payment.isOpen() || payment.isFunded())
                .count();
        require(live <= 1, "more than one payment is open or funded");
        for (Payment payment : order.payments()) {
            checkEscrow(payment);
            for (Funds funds : payment.allFunds()) {
                checkReceipts(payment, funds.asset());
                checkReservations(payment, funds);
            }
        }
    }

    private static void checkEscrow(Payment payment) {
        Funds funds = payment.funds();
        boolean disputed = payment.dispute().isPresent();
        require(
                payment.isFunded()
                        || funds.in(Account.RELEASABLE, Account.RELEASING).isZero(),
                "an unfunded payment pays the seller");
        // An older system may have paid the seller twice for one order, and only one payment can fund it.
        require(
                payment.isFunded()
                        || payment.origin().isPresent()
                        || funds.in(Account.RELEASED).isZero(),
                "an unfunded payment pays the seller");
        require(payment.closure().isEmpty() || funds.in(Account.HELD).isZero(), "a closed payment holds money");
        require(
                funds.in(payment.isDelivered() ? Account.HELD : Account.RELEASABLE)
                        .isZero(),
                "escrow money is on the wrong side of delivery");
        require(disputed || funds.in(Account.DISPUTED).isZero(), "money is disputed without a dispute");
        require(
                !disputed || funds.in(Account.HELD, Account.RELEASABLE).isZero(),
                "money is available during a dispute");
        require(
                !disputed
                        || payment.instructions().stream()
                                .noneMatch(
                                        open -> open.isPayable() && open.plan().kind() != Plan.Kind.FEE),
                "a payout is payable during a dispute");
    }

    // Loops rather than streams from here on: this runs for every commit of every read.
    private static void checkReceipts(Payment payment, Asset asset) {
        Money evidenced = payment.booked(asset);
        Money booked = asset.zero();
        for (Entry entry : payment.entries()) {
            Posting posting = entry.posting();
            if (posting.type().isReceipt() && posting.amount().asset().equals(asset))
                booked = booked.plus(posting.amount());
        }
        require(booked.equals(evidenced), "the money booked differs from the transfers received");
    }

    private static void checkReservations(Payment payment, Funds funds) {
        for (Plan.Kind kind : Plan.Kind.values()) {
            Money reserved = funds.asset().zero();
            for (Instruction instruction : payment.instructions) {
                Plan plan = instruction.plan();
                if (plan.kind() == kind && instruction.isOpen() && plan.asset().equals(funds.asset()))
                    reserved = reserved.plus(plan.amount());
            }
            require(
                    funds.in(kind.reservedIn()).equals(reserved),
                    "the money reserved differs from the open instructions");
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) throw new IllegalStateException(otherwise);
    }
}
