package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.memory.Blockchain;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Follows the journal commit by commit, and throws a {@link Violation} at the first that breaks a promise. */
public final class Model {
    private final Blockchain chain;
    private final Evidence evidence;
    private final MoneyIn in;
    private final MoneyOut out;
    private final Set<List<String>> usedKeys = new HashSet<>();

    public Model(Rules rules, Blockchain chain, Consumer<Situation> reached) {
        this.chain = chain;
        this.evidence = new Evidence(chain);
        this.in = new MoneyIn(rules, chain, evidence, reached);
        this.out = new MoneyOut(rules, chain, evidence, reached);
    }

    public void judge(Commit<OrderFact> commit) {
        Idempotency idempotency = commit.command().idempotency();
        if (idempotency != null) {
            unless(
                    usedKeys.add(List.of(commit.journal(), idempotency.key())),
                    Violation.Kind.REPEATED,
                    "Request %s took effect twice",
                    idempotency.key());
        }
        Actor actor = commit.command().actor();
        for (OrderFact fact : commit.decision().facts()) {
            if (fact instanceof PaymentFact about) in.judge(about, commit);
            else if (fact instanceof InstructionFact.InstructionCreated created) {
                out.create(in.escrow(created.plan().paymentId()), created.plan(), actor);
            } else if (fact instanceof InstructionFact about) out.judge(about, actor);
        }
        out.requireNothingPayableInDispute();
        for (Escrow escrow : in.escrows.values()) {
            unless(
                    escrow.fundingDue == null,
                    Violation.Kind.LOST,
                    "%s is paid in full and in time, but not funded",
                    escrow.id());
        }
    }

    /** Holds at every moment. */
    public void requireNothingPaidTwice() {
        out.requireOutflowsCovered();
    }

    /** Holds once the poller has caught up on a sound node. */
    public void requireNothingLost(Set<TransferId> inReview) {
        in.requireDepositsBooked();
        Address wallet = chain.network().escrowWallet();
        for (Transfer transfer : evidence.untaken().toList()) {
            boolean mustBeKnown =
                    transfer.from().equals(wallet) || (transfer.to().equals(wallet) && !in.isSweep(transfer));
            unless(
                    !mustBeKnown || inReview.contains(transfer.id()),
                    Violation.Kind.LOST,
                    "%s is neither booked nor in review",
                    transfer);
        }
    }

    /** Money that was sent straight to the escrow wallet and belongs to no payment. */
    public List<Transfer> unclaimed() {
        return evidence.untaken()
                .filter(transfer -> transfer.to().equals(chain.network().escrowWallet()) && !in.isSweep(transfer))
                .toList();
    }

    public List<Escrow> escrows() {
        return List.copyOf(in.escrows.values());
    }

    public List<Payout> payouts() {
        return List.copyOf(out.payouts.values());
    }
}
