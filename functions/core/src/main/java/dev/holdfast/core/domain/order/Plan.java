package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import org.jspecify.annotations.Nullable;

/**
 * What an instruction is to pay. It never changes.
 *
 * @param amount what is reserved, including the platform's {@code fee} and any provider's
 * @param payer the wallet that pays in place of the payment's own, after custody has moved
 * @param recipientProof null if it was made before these were kept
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
        @Nullable String retryOf,
        @Nullable Route route,
        @Nullable Wallet payer,
        @Nullable RecipientProof recipientProof) {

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
        TELLER("teller", Provider.SCANNER),
        /** A plain token transfer, which only the wallet's nonce keeps from being sent twice. */
        ADMIN_WALLET("admin_wallet", Provider.MANUAL),
        /** From the escrow wallet through Request Network's proxy, with the same protection as a plain transfer. */
        REQUEST_NETWORK("request.network", Provider.REQUEST_NETWORK),
        /** SHKeeper sends it from its own wallet; nobody signs. */
        SHKEEPER("shkeeper", Provider.SHKEEPER);

        private final String id;
        private final Provider provider;

        Method(String id, Provider provider) {
            this.id = id;
            this.provider = provider;
        }

        public Provider provider() {
            return provider;
        }

        /** Whether a custodian sends it when asked. */
        public boolean isCustodial() {
            return provider.isCustodian();
        }

        /** Whether it takes a {@link Route} through the provider's contract. */
        public boolean isRouted() {
            return provider.matching() == Provider.Matching.REFERENCE;
        }

        /** The Teller, or the custodian that has the money. */
        public static Method usualFor(Custody custody) {
            return switch (custody) {
                case ESCROW_WALLET -> TELLER;
                case SHKEEPER -> SHKEEPER;
            };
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

    /** For a payout that the gate has not seen, such as an imported one. */
    public Plan(
            String instructionId,
            String paymentId,
            Kind kind,
            Method method,
            Source source,
            Money amount,
            Money fee,
            Address recipient,
            @Nullable String reason,
            @Nullable String retryOf,
            @Nullable Route route) {
        this(
                instructionId,
                paymentId,
                kind,
                method,
                source,
                amount,
                fee,
                recipient,
                reason,
                retryOf,
                route,
                null,
                null);
    }

    public Asset asset() {
        return amount.asset();
    }

    /** What the recipient gets. */
    public Money netAmount() {
        return amount.minus(fee).minus(providerFee());
    }

    public Money providerFee() {
        return route == null ? asset().zero() : route.fee();
    }

    /** What leaves custody. */
    public Money cost() {
        return amount.minus(fee);
    }

    public Wallet walletOf(Payment payment) {
        return payer == null ? payment.rail().wallet() : payer;
    }

    /** A deposit address empties only into the payment's own wallet. */
    public boolean sweeps(Payment payment) {
        return payer == null && payment.rail().hasDepositAddress();
    }
}
