package dev.holdfast.core.usecase.gate;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Keeps the gate's last refusal of each payout in review, until it passes or there is nothing left to pay. */
public record GateFindings(Findings findings, InstantSource clock) {
    void update(PlannedPayout payout, Optional<Refusal> refusal) {
        Payment payment = payout.payment();
        Asset asset = payout.plan().asset();
        boolean isUnbacked = refusal.filter(found -> found.code().equals(GateRules.NOT_BACKED))
                .isPresent();
        String unbacked = notBackedId(payment.id(), asset);
        String refused = refusedId(payment, asset, payout.plan().kind());
        refusal.ifPresent(found -> findings.update(new Finding(
                isUnbacked ? unbacked : refused,
                isUnbacked ? Finding.Kind.NOT_BACKED : Finding.Kind.PAYOUT_REFUSED,
                asset.network(),
                found.code() + ": " + found.getMessage(),
                null,
                payment.id(),
                clock.instant())));
        // The money is asked about last, so an earlier refusal says nothing of it.
        if (refusal.isEmpty()) findings.clear(unbacked);
        if (refusal.isEmpty() || isUnbacked) findings.clear(refused);
    }

    void madeGood(Payment payment, Asset asset) {
        findings.clear(notBackedId(payment.id(), asset));
    }

    /** Takes back each {@code not_backed} of an asset in which a whole audit has found nothing missing for the payment. */
    public void clearDisproved(List<Solvency.Line> lines) {
        for (Finding finding : findings.open(Finding.idOf(Finding.Kind.NOT_BACKED, ""))) {
            String paymentId = requireNonNull(finding.paymentId());
            List<Solvency.Line> ofItsAsset = lines.stream()
                    .filter(line -> finding.id().equals(notBackedId(paymentId, line.asset())))
                    .toList();
            if (!ofItsAsset.isEmpty()
                    && ofItsAsset.stream()
                            .allMatch(line -> line.shortfall().isZero()
                                    && !line.paymentIds().contains(paymentId))) findings.clear(finding.id());
        }
    }

    /** Whether the payment has nothing left that the finding could be about. */
    public static boolean isMoot(Finding finding, Payment payment) {
        for (Funds funds : payment.allFunds()) {
            Map<Plan.Kind, Money> owed = Map.of(
                    Plan.Kind.RELEASE, funds.in(Account.RELEASABLE, Account.RELEASING, Account.DISPUTED),
                    Plan.Kind.REFUND, funds.inCustody().above(funds.in(Account.PLATFORM_FEE, Account.FEE_WITHDRAWING)),
                    Plan.Kind.FEE, funds.in(Account.PLATFORM_FEE, Account.FEE_WITHDRAWING));
            for (Map.Entry<Plan.Kind, Money> each : owed.entrySet()) {
                if (each.getValue().isPositive()
                        && Set.of(
                                        notBackedId(payment.id(), funds.asset()),
                                        refusedId(payment, funds.asset(), each.getKey()))
                                .contains(finding.id())) return false;
            }
        }
        return true;
    }

    private static String notBackedId(String paymentId, Asset asset) {
        return Finding.idOf(Finding.Kind.NOT_BACKED, subject(paymentId, asset));
    }

    private static String refusedId(Payment payment, Asset asset, Plan.Kind kind) {
        return Finding.idOf(
                Finding.Kind.PAYOUT_REFUSED,
                subject(payment.id(), asset) + ":" + kind.name().toLowerCase(Locale.ROOT));
    }

    private static String subject(String paymentId, Asset asset) {
        return paymentId + ":" + asset.network() + ":" + asset.token();
    }
}
