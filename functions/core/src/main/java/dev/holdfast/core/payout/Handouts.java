package dev.holdfast.core.payout;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Block;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Tellers;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.order.Handout;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Rail;
import dev.holdfast.core.safety.Screen;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Fixes the conditions under which an instruction may be signed. */
final class Handouts {
    private final Chains chains;
    private final Duration deadline;
    private final Screen screen;
    private final OpenInstructions openInstructions;

    Handouts(Ports ports, Policy policy) {
        this.chains = ports.chains();
        this.deadline = policy.payouts().deadline();
        this.screen = new Screen(policy.screening());
        this.openInstructions = new OpenInstructions(ports);
    }

    void screen(Plan plan) {
        screen.requireMayBePaid(chains.of(plan.asset()), plan.recipient());
    }

    Handout prepare(Payment payment, Plan plan, Instant now) {
        screen(plan);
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
        boolean sweepsFirst = rail.hasDepositAddress()
                && chain.balanceOf(plan.asset(), rail.receiver(), head.number()).isPositive();
        if (sweepsFirst) Tellers.deployed(chain, rail.teller(), rail.escrowWallet());
        long first = firstFreeNonce(chain, rail.escrowWallet());
        return new Handout(head.number(), null, new Handout.Nonces(first, sweepsFirst ? first + 1 : first));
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
