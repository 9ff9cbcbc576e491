package dev.holdfast.core.domain.audit;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.Finding;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an audit.
 *
 * @param complete the networks of which neither the books nor the chain were left unread
 * @param problems what kept a chain or an order from being audited
 */
public record Solvency(
        Instant checkedAt,
        List<Line> lines,
        List<Entrusted> withShkeeper,
        List<String> problems,
        List<String> complete) {
    /** One that an earlier release stored does not say. */
    public Solvency {
        complete = requireNonNullElse(complete, List.of());
    }

    /**
     * Money that a custodian keeps, beside what it says that it can spend. That leaves out unswept deposits and is
     * no proof, so a gap is shown and raises no alarm.
     */
    public record Entrusted(Money owed, @Nullable Money reported) {}

    /**
     * One asset in one escrow wallet, with both sides taken at the same final block.
     *
     * @param frozen the part of {@code inWallet} and {@code unswept} that cannot be moved
     * @param paymentIds those whose own money is missing or frozen
     * @param takenOver the lost wallets whose debts it includes and was found to cover
     */
    public record Line(
            Address escrowWallet,
            long block,
            Money owed,
            Money inWallet,
            Money unswept,
            Money frozen,
            List<String> paymentIds,
            List<Address> takenOver) {
        /** A line that an earlier release stored lacks the last three. */
        public Line {
            frozen = requireNonNullElse(frozen, owed.asset().zero());
            paymentIds = requireNonNullElse(paymentIds, List.of());
            takenOver = requireNonNullElse(takenOver, List.of());
        }

        /** The id of its shortfall's finding. */
        public String findingId() {
            return Finding.idOf(Finding.Kind.SHORTFALL, asset().network() + ":" + asset().token() + ":" + escrowWallet);
        }

        public Asset asset() {
            return owed.asset();
        }

        public Money onChain() {
            return inWallet.plus(unswept).above(frozen);
        }

        public Money shortfall() {
            return owed.above(onChain());
        }

        /** Money that no order accounts for, such as an unclaimed transfer. */
        public Money excess() {
            return onChain().above(owed);
        }
    }

    public boolean hasShortfall() {
        return lines.stream().anyMatch(line -> line.shortfall().isPositive());
    }

    /** An audit that could not look everywhere proves nothing. */
    public boolean isProven() {
        return problems.isEmpty() && !hasShortfall();
    }

    /** Whether it found {@code successor} able to pay all of a lost wallet's payment but what is {@code stranded}. */
    public boolean covers(Payment payment, Money stranded, Address successor) {
        Asset asset = stranded.asset();
        return complete.contains(asset.network())
                && lines.stream()
                        .anyMatch(line -> line.asset().equals(asset)
                                && line.escrowWallet().equals(successor)
                                && line.takenOver().contains(payment.rail().escrowWallet())
                                && stranded.covers(Liabilities.receivedAfter(payment, asset, line.block())));
    }
}
