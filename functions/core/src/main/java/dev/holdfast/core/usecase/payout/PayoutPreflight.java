package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sets the terms under which a payout that has passed the gate may be signed. */
public record PayoutPreflight(Chains chains, OpenInstructions openInstructions, Duration deadline) {

    SigningTerms signingTerms(Payment payment, Plan plan, Instant now) {
        if (plan.method().isCustodial()) return forCustodian(plan.asset(), null);
        Chain chain = chains.of(plan.asset());
        Tip tip = chain.tip();
        Block head = tip.head();
        if (plan.method() == Plan.Method.TELLER) {
            Instant start = head.time().isAfter(now) ? head.time() : now;
            // A reorg can put the payout at or below the present head. Its id tells it from an older transfer.
            return new SigningTerms(
                    tip.finalized().number(), start.plus(deadline).truncatedTo(ChronoUnit.SECONDS), null);
        }
        int calls = plan.route() == null ? 1 : plan.route().calls().size();
        return new SigningTerms(
                head.number(), null, nonces(chain, List.of(new PlannedPayout(payment, plan)), calls, head));
    }

    SigningTerms batchTerms(List<Instruction> instructions, List<String> ids, List<Call> calls) {
        Plan first = instructions.get(0).plan();
        if (first.method().isCustodial()) return forCustodian(first.asset(), ids);
        Chain chain = chains.of(first.asset());
        Block head = chain.tip().head();
        return new SigningTerms(
                head.number(),
                null,
                nonces(chain, instructions.stream().map(PlannedPayout::of).toList(), calls.size(), head),
                ids);
    }

    private SigningTerms forCustodian(Asset asset, @Nullable List<String> batch) {
        return new SigningTerms(
                chains.reading(asset)
                        .map(chain -> chain.tip().finalized().number())
                        .orElse(0L),
                null,
                null,
                batch);
    }

    /** One per call, and one before them for a sweep if money can still be swept from a deposit address. */
    private SigningTerms.Nonces nonces(Chain chain, List<PlannedPayout> payouts, int calls, Block head) {
        boolean sweepsFirst = payouts.stream()
                .anyMatch(payout -> payout.plan().sweeps(payout.payment())
                        && chain.balanceOf(
                                        payout.plan().asset(),
                                        payout.payment().rail().receiver(),
                                        head.number())
                                .isPositive()
                        && chain.teller(payout.wallet().teller())
                                .unsweepable(
                                        payout.plan().asset(),
                                        List.of(payout.payment().id()),
                                        head.number())
                                .isEmpty());
        long first = firstFreeNonce(chain, payouts.get(0).wallet().address());
        return new SigningTerms.Nonces(first, first + calls - (sweepsFirst ? 0 : 1));
    }

    /** Queues behind other plain payouts. Should two race to one nonce, only one can be mined, which is safe. */
    private long firstFreeNonce(Chain chain, Address wallet) {
        long next = chain.nextNonce(wallet);
        for (Instruction other : openInstructions.inQueue(chain.network().name())) {
            Optional<SigningTerms.Nonces> named = other.signingTerms().map(SigningTerms::nonces);
            if (named.isPresent() && other.wallet().address().equals(wallet))
                next = Math.max(next, named.get().transfer() + 1);
        }
        return next;
    }
}
