package dev.holdfast.core.domain.audit;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an audit.
 *
 * @param problems what kept a chain or an order from being audited
 */
public record Solvency(Instant checkedAt, List<Line> lines, List<Entrusted> withShkeeper, List<String> problems) {
    /**
     * Money that a custodian keeps, beside what it says that it can spend. That leaves out unswept deposits and is
     * no proof, so a gap is shown and raises no alarm.
     */
    public record Entrusted(Money owed, @Nullable Money reported) {}

    /** One asset in one escrow wallet, with both sides taken at the same final block. */
    public record Line(Address escrowWallet, long block, Money owed, Money inWallet, Money unswept) {
        public Asset asset() {
            return owed.asset();
        }

        public Money onChain() {
            return inWallet.plus(unswept);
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
}
