package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import org.jspecify.annotations.Nullable;

/**
 * What an instruction is to pay. It never changes.
 *
 * @param amount what is reserved, including the {@code fee}
 * @param retryOf the cancelled or failed instruction that this one replaces
 */
public record Plan(
        String instructionId,
        String paymentId,
        Kind kind,
        Method method,
        Source source,
        Money amount,
        Money fee,
        Address recipient,
        @Nullable String reason,
        @Nullable String retryOf) {

    /** Who is paid, and the accounts that the money passes through. */
    public enum Kind {
        RELEASE(Account.RELEASING, Account.RELEASED),
        REFUND(Account.REFUNDING, Account.REFUNDED),
        FEE(Account.FEE_WITHDRAWING, Account.FEE_WITHDRAWN);

        private final Account reservedIn;
        private final Account paidTo;

        Kind(Account reservedIn, Account paidTo) {
            this.reservedIn = reservedIn;
            this.paidTo = paidTo;
        }

        public Account reservedIn() {
            return reservedIn;
        }

        public Account paidTo() {
            return paidTo;
        }
    }

    /** How the money is sent. */
    public enum Method {
        /** Through the contract, which pays an id once. */
        TELLER("teller"),
        /** A plain token transfer, which only the wallet's nonce keeps from being sent twice. */
        ADMIN_WALLET("admin_wallet");

        private final String id;

        Method(String id) {
            this.id = id;
        }

        public String id() {
            return id;
        }
    }

    /** Which of the payment's money is paid out. */
    public enum Source {
        ESCROW,
        SURPLUS,
        FEES
    }

    public Asset asset() {
        return amount.asset();
    }

    /** What the recipient gets. */
    public Money netAmount() {
        return amount.minus(fee);
    }
}
