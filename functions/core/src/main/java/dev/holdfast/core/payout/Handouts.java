package dev.holdfast.core.payout;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Block;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Tellers;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Call;
import dev.holdfast.core.order.Handout;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Rail;
import dev.holdfast.core.safety.Screen;
import dev.holdfast.core.seller.Destinations;
import dev.holdfast.core.seller.SellerFact;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fixes the conditions under which an instruction may be signed. */
final class Handouts {
    private final Chains chains;
    private final Duration deadline;
    private final Screen screen;
    private final Destinations destinations;
    private final OpenInstructions openInstructions;

    Handouts(Ports ports, Policy policy) {
        this.chains = ports.chains();
        this.deadline = policy.payouts().deadline();
        this.screen = new Screen(policy.screening());
        this.destinations = new Destinations(ports);
        this.openInstructions = new OpenInstructions(ports);
    }

    void screen(Plan plan) {
        screen.requireMayBePaid(chains.find(plan.asset().network()), plan.recipient());
    }

    Optional<Address> destinationOf(Payment payment, Instant now) {
        return destinations
                .read(payment.terms().offer().sellerId())
                .active(payment.asset().network(), now)
                .map(SellerFact.DestinationSet::address);
    }

    /** Approval can come days later, when the seller has moved on from an address, perhaps because it was stolen. */
    void requireCurrentRecipient(Instruction instruction, Instant now) {
        if (instruction.plan().kind() == Plan.Kind.RELEASE
                && !destinationOf(instruction.payment(), now)
                        .equals(Optional.of(instruction.plan().recipient()))) {
            throw Refusal.conflict(
                    "destination_unverified",
                    "The seller's payout address has changed; cancel instruction " + instruction.id()
                            + " and retry it");
        }
    }

    Handout prepare(Payment payment, Plan plan, Instant now) {
        screen(plan);
        if (plan.method() == Plan.Method.SHKEEPER) return forCustodian(plan.asset(), null);
        Chain chain = chains.of(plan.asset());
        Rail rail = payment.rail();
        Tip tip = chain.tip();
        Block head = tip.head();
        if (plan.method() == Plan.Method.TELLER) {
            Tellers.deployed(chain, rail.teller(), rail.escrowWallet());
            Instant start = head.time().isAfter(now) ? head.time() : now;
            // A reorg can put the payout at or below the present head, and its id shows that it is not an older
            // transfer.
            return new Handout(tip.finalized().number(), start.plus(deadline).truncatedTo(ChronoUnit.SECONDS), null);
        }
        int calls = plan.route() == null ? 1 : plan.route().calls().size();
        return new Handout(head.number(), null, nonces(chain, List.of(payment), plan.asset(), calls, head));
    }

    Handout prepareBatch(List<Instruction> instructions, List<String> ids, List<Call> calls) {
        Plan first = instructions.get(0).plan();
        if (first.method() == Plan.Method.SHKEEPER) return forCustodian(first.asset(), ids);
        Chain chain = chains.of(first.asset());
        Block head = chain.tip().head();
        return new Handout(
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

    private Handout forCustodian(Asset asset, @Nullable List<String> batch) {
        return new Handout(
                chains.reading(asset)
                        .map(chain -> chain.tip().finalized().number())
                        .orElse(0L),
                null,
                null,
                batch);
    }

    /** One per call, and one before them for a sweep if the money is still in a deposit address. */
    private Handout.Nonces nonces(Chain chain, List<Payment> payments, Asset asset, int calls, Block head) {
        Rail rail = payments.get(0).rail();
        boolean sweepsFirst = payments.stream()
                .map(Payment::rail)
                .anyMatch(each -> each.hasDepositAddress()
                        && chain.balanceOf(asset, each.receiver(), head.number())
                                .isPositive());
        if (sweepsFirst) Tellers.deployed(chain, rail.teller(), rail.escrowWallet());
        long first = firstFreeNonce(chain, rail.escrowWallet());
        return new Handout.Nonces(first, first + calls - (sweepsFirst ? 0 : 1));
    }

    /** Queues behind other plain payouts. Should two race to one nonce, only one can be mined, which is safe. */
    private long firstFreeNonce(Chain chain, Address wallet) {
        long next = chain.nextNonce(wallet);
        for (Instruction other : openInstructions.on(chain.network().name())) {
            Optional<Handout.Nonces> named = other.handout().map(Handout::nonces);
            if (named.isPresent() && other.payment().rail().escrowWallet().equals(wallet))
                next = Math.max(next, named.get().transfer() + 1);
        }
        return next;
    }
}
