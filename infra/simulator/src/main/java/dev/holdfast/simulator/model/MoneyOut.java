package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.Kind.HANDED_OUT_IN_DISPUTE;
import static dev.holdfast.simulator.model.Violation.Kind.PAID_TWICE;
import static dev.holdfast.simulator.model.Violation.Kind.UNPROVEN;
import static dev.holdfast.simulator.model.Violation.unless;
import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.simulator.model.Payout.Stage;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Judges the facts about instructions. */
final class MoneyOut {
    final Map<String, Payout> payouts = new LinkedHashMap<>();

    private final Rules rules;
    private final Blockchain chain;
    private final Evidence evidence;
    private final Consumer<Situation> reached;

    MoneyOut(Rules rules, Blockchain chain, Evidence evidence, Consumer<Situation> reached) {
        this.rules = rules;
        this.chain = chain;
        this.evidence = evidence;
        this.reached = reached;
    }

    void create(Escrow escrow, Plan plan, Actor admin) {
        Payout payout = new Payout(escrow, plan, admin.id());
        requireNoDispute(payout);
        boolean isRelease = plan.kind() == Plan.Kind.RELEASE;
        unless(
                plan.source() != Plan.Source.ESCROW || escrow.isFunded(),
                AGAINST_THE_RULES,
                "%s is not funded",
                escrow.id());
        unless(!isRelease || payout.source() == Pot.RELEASABLE, AGAINST_THE_RULES, "%s is not delivered", escrow.id());
        Address recipient = switch (plan.kind()) {
            case RELEASE -> rules.sellers().get(escrow.terms().offer().sellerId());
            case REFUND -> escrow.refundAddress;
            case FEE -> rules.feeWallet();
        };
        unless(plan.recipient().equals(recipient), AGAINST_THE_RULES, "%s pays the wrong address", payout.id());
        BigInteger fee = isRelease ? feeWithin(payout.gross(), escrow) : BigInteger.ZERO;
        unless(plan.fee().units().equals(fee), AGAINST_THE_RULES, "%s takes a fee of %s", payout.id(), plan.fee());
        payout.purse().move(payout.source(), payout.reserve(), payout.gross());
        if (plan.retryOf() != null) reached.accept(Situation.PAYOUT_RETRIED);
        payouts.put(payout.id(), payout);
    }

    void judge(InstructionFact fact, Actor actor) {
        Payout payout = payouts.get(fact.instructionId());
        if (payout == null || !payout.isOpen())
            throw new Violation(AGAINST_THE_RULES, fact + " concerns no open instruction");
        if (fact instanceof InstructionFact.InstructionReadied readied) ready(payout, readied.handout(), actor);
        else if (fact instanceof InstructionFact.InstructionReopened) {
            unless(
                    payout.stage == Stage.PAYABLE,
                    AGAINST_THE_RULES,
                    "%s is reopened while %s",
                    payout.id(),
                    payout.stage);
        } else if (fact instanceof InstructionFact.InstructionWithdrawn) withdraw(payout, actor);
        else if (fact instanceof InstructionFact.InstructionSettled settled)
            settle(payout, settled.settlement().transfer());
        else if (fact instanceof InstructionFact.InstructionUnclear) {
            unless(evidence.untaken().anyMatch(payout::fits), UNPROVEN, "Nothing is unclear about %s", payout.id());
            payout.stage = Stage.UNCLEAR;
        } else if (fact instanceof InstructionFact.InstructionCancelled
                || fact instanceof InstructionFact.InstructionFailed) {
            free(payout, actor);
        }
    }

    void requireNothingPayableInDispute() {
        for (Payout payout : payouts.values()) {
            if (payout.stage == Stage.PAYABLE || payout.stage == Stage.WAITING) requireNoDispute(payout);
        }
    }

    /** Each transfer out of the wallet, final or not, needs an instruction of its own whose money is not freed. */
    void requireOutflowsCovered() {
        List<Payout> unspent = new ArrayList<>(payouts.values());
        unspent.removeIf(payout -> payout.signingTerms == null || payout.stage == Stage.FREED);
        for (Transfer transfer : chain.transfers(0, chain.head())) {
            if (!transfer.from().equals(chain.network().escrowWallet())) continue;
            unspent.remove(unspent.stream()
                    .filter(payout -> payout.fits(transfer))
                    .findFirst()
                    .orElseThrow(() -> new Violation(PAID_TWICE, "No money is set aside for " + transfer)));
        }
    }

    private void ready(Payout payout, SigningTerms signingTerms, Actor admin) {
        requireNoDispute(payout);
        unless(
                payout.stage == Stage.WAITING,
                AGAINST_THE_RULES,
                "%s is handed out while %s",
                payout.id(),
                payout.stage);
        boolean approved = !admin.id().equals(payout.creator);
        unless(approved || !needsSecondAdmin(payout), AGAINST_THE_RULES, "%s needs a second admin", payout.id());
        if (approved) reached.accept(Situation.APPROVED_BY_SECOND_ADMIN);
        payout.signingTerms = signingTerms;
        payout.stage = Stage.PAYABLE;
    }

    private void withdraw(Payout payout, Actor actor) {
        if (payout.stage == Stage.PAYABLE) {
            if (payout.escrow.isDisputed()) reached.accept(Situation.PAYOUT_STOPPED_BY_DISPUTE);
            payout.stage = Stage.WITHDRAWN;
        }
        if (actor.role() == Actor.Role.ADMIN) payout.cancellers.add(actor.id());
    }

    private void settle(Payout payout, Transfer transfer) {
        Receipt receipt = evidence.take(transfer, payout.id());
        Optional<String> paidId = receipt.payouts().stream()
                .filter(paid -> paid.transfer().equals(transfer))
                .map(TellerPayout::instructionId)
                .findFirst();
        boolean byItsMethod = payout.isPlain() ? paidId.isEmpty() : paidId.equals(Optional.of(payout.id()));
        unless(
                payout.signingTerms != null && payout.fits(transfer) && byItsMethod,
                UNPROVEN,
                "%s does not pay %s",
                transfer,
                payout.id());
        payout.purse().move(payout.reserve(), payout.destination(), payout.net());
        payout.purse()
                .move(payout.reserve(), Pot.PLATFORM_FEE, payout.plan.fee().units());
        reached.accept(payout.isPlain() ? Situation.PLAIN_PAYOUT_SETTLED : Situation.TELLER_PAYOUT_SETTLED);
        if (payout.stage == Stage.WITHDRAWN) reached.accept(Situation.PAID_WHILE_CANCELLING);
        if (payout.escrow.isDisputed() && !payout.isFee()) reached.accept(Situation.PAID_DURING_DISPUTE);
        payout.stage = Stage.PAID;
    }

    private void free(Payout payout, Actor actor) {
        if (payout.signingTerms != null) {
            reached.accept(whyItCannotPay(payout, payout.signingTerms, actor)
                    .orElseThrow(() -> new Violation(
                            PAID_TWICE, "The money of " + payout.id() + " is freed, but it can still pay")));
        }
        payout.purse().move(payout.reserve(), payout.source(), payout.gross());
        payout.stage = Stage.FREED;
    }

    private Optional<Situation> whyItCannotPay(Payout payout, SigningTerms signingTerms, Actor actor) {
        long block = chain.finalized();
        if (actor.role() == Actor.Role.ADMIN) {
            boolean twoAdmins = payout.cancellers.stream().anyMatch(first -> !first.equals(actor.id()));
            return when(payout.isPlain() && twoAdmins, Situation.FREED_BY_OVERRIDE);
        }
        if (payout.isPlain()) return when(chain.spentNonces(block) > payout.nonce(), Situation.FREED_BY_SPENT_NONCE);
        return chain.use(payout.id(), block)
                .map(use -> when(use.outcome() == Teller.Outcome.VOIDED, Situation.FREED_BY_VOID))
                .orElseGet(() -> when(
                        chain.block(block).time().isAfter(requireNonNull(signingTerms.deadline())),
                        Situation.FREED_BY_DEADLINE));
    }

    private boolean needsSecondAdmin(Payout payout) {
        BigDecimal usd = payouts.values().stream()
                .filter(other -> other.escrow.journal.equals(payout.escrow.journal)
                        && other.stage != Stage.FREED
                        && other.isFee() == payout.isFee())
                .map(other -> new BigDecimal(
                        other.gross(), other.plan.amount().asset().decimals()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return usd.compareTo(BigDecimal.valueOf(rules.secondAdminFromUsd())) >= 0;
    }

    private BigInteger feeWithin(BigInteger gross, Escrow escrow) {
        return rules.buyerBearsFee()
                ? gross.multiply(escrow.expected.subtract(escrow.price)).divide(escrow.expected)
                : Rules.bps(gross, rules.feeBps());
    }

    private static void requireNoDispute(Payout payout) {
        unless(
                payout.isFee() || !payout.escrow.isDisputed(),
                HANDED_OUT_IN_DISPUTE,
                "%s is live while %s is disputed",
                payout.id(),
                payout.escrow.id());
    }

    private static Optional<Situation> when(boolean holds, Situation situation) {
        return holds ? Optional.of(situation) : Optional.empty();
    }
}
