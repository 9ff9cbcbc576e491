package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.ApprovalRules;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.Tellers;
import dev.holdfast.core.usecase.address.Destinations;
import dev.holdfast.core.usecase.address.Screening;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The last checks of a payout's recipient, and the terms under which it may then be signed. */
public record PayoutPreflight(
        Chains chains,
        Screening screening,
        Destinations destinations,
        OpenInstructions openInstructions,
        Duration deadline) {
    void screen(Plan plan) {
        screening.requireMayBePaid(chains.find(plan.asset().network()), plan.recipient());
    }

    Optional<Address> destinationOf(Payment payment, Instant now) {
        return destinations
                .read(payment.terms().offer().sellerId())
                .active(payment.asset().network(), now)
                .map(SellerFact.DestinationSet::address);
    }

    void requireCurrentRecipient(Instruction instruction, Instant now) {
        if (instruction.plan().kind() == Plan.Kind.RELEASE)
            ApprovalRules.requireCurrentRecipient(instruction, destinationOf(instruction.payment(), now));
    }

    SigningTerms signingTerms(Payment payment, Plan plan, Instant now) {
        if (plan.method().isCustodial()) return forCustodian(plan.asset(), null);
        Chain chain = chains.of(plan.asset());
        Rail rail = payment.rail();
        Tip tip = chain.tip();
        Block head = tip.head();
        if (plan.method() == Plan.Method.TELLER) {
            Tellers.deployed(chain, rail.teller(), rail.escrowWallet());
            Instant start = head.time().isAfter(now) ? head.time() : now;
            // A reorg can put the payout at or below the present head. Its id tells it from an older transfer.
            return new SigningTerms(
                    tip.finalized().number(), start.plus(deadline).truncatedTo(ChronoUnit.SECONDS), null);
        }
        int calls = plan.route() == null ? 1 : plan.route().calls().size();
        return new SigningTerms(head.number(), null, nonces(chain, List.of(payment), plan.asset(), calls, head));
    }

    SigningTerms batchTerms(List<Instruction> instructions, List<String> ids, List<Call> calls) {
        Plan first = instructions.get(0).plan();
        if (first.method().isCustodial()) return forCustodian(first.asset(), ids);
        Chain chain = chains.of(first.asset());
        Block head = chain.tip().head();
        return new SigningTerms(
                head.number(),
                null,
                nonces(
                        chain,
                        instructions.stream().map(Instruction::payment).toList(),
                        first.asset(),
                        calls.size(),
                        head),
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

    /** One per call, and one before them for a sweep if the money is still in a deposit address. */
    private SigningTerms.Nonces nonces(Chain chain, List<Payment> payments, Asset asset, int calls, Block head) {
        Rail rail = payments.get(0).rail();
        boolean sweepsFirst = payments.stream()
                .map(Payment::rail)
                .anyMatch(each -> each.hasDepositAddress()
                        && chain.balanceOf(asset, each.receiver(), head.number())
                                .isPositive());
        if (sweepsFirst) Tellers.deployed(chain, rail.teller(), rail.escrowWallet());
        long first = firstFreeNonce(chain, rail.escrowWallet());
        return new SigningTerms.Nonces(first, first + calls - (sweepsFirst ? 0 : 1));
    }

    /** Queues behind other plain payouts. Should two race to one nonce, only one can be mined, which is safe. */
    private long firstFreeNonce(Chain chain, Address wallet) {
        long next = chain.nextNonce(wallet);
        for (Instruction other : openInstructions.inQueue(chain.network().name())) {
            Optional<SigningTerms.Nonces> named = other.signingTerms().map(SigningTerms::nonces);
            if (named.isPresent() && other.payment().rail().escrowWallet().equals(wallet))
                next = Math.max(next, named.get().transfer() + 1);
        }
        return next;
    }
}
