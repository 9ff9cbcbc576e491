package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.Kind.HANDED_OUT_IN_DISPUTE;
import static dev.holdfast.simulator.model.Violation.Kind.NOT_ITS_MONEY;
import static dev.holdfast.simulator.model.Violation.Kind.PAID_TWICE;
import static dev.holdfast.simulator.model.Violation.Kind.SELF_DEALING;
import static dev.holdfast.simulator.model.Violation.Kind.UNPROVEN;
import static dev.holdfast.simulator.model.Violation.Kind.WRONG_RECIPIENT;
import static dev.holdfast.simulator.model.Violation.unless;
import static java.util.Objects.requireNonNull;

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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Judges the facts about instructions. */
final class MoneyOut {
    private final Rules rules;
    private final Evidence evidence;
    private final Holdings holdings;
    private final Circumstances circumstances;
    private final Map<String, Payout> payouts;
    private final Consumer<CoverageGoal> reached;

    MoneyOut(
            Rules rules,
            Evidence evidence,
            Holdings holdings,
            Circumstances circumstances,
            Map<String, Payout> payouts,
            Consumer<CoverageGoal> reached) {
        this.rules = rules;
        this.evidence = evidence;
        this.holdings = holdings;
        this.circumstances = circumstances;
        this.payouts = payouts;
        this.reached = reached;
    }

    Payout create(Escrow escrow, Plan plan, Actor admin) {
        Payout payout = new Payout(escrow, plan, admin.id());
        requireNoDispute(payout);
        boolean isRelease = plan.kind() == Plan.Kind.RELEASE;
        unless(
                plan.source() != Plan.Source.ESCROW || escrow.isFunded(),
                AGAINST_THE_RULES,
                "%s is not funded",
                escrow.id());
        unless(
                !isRelease || payout.source() == ModelAccount.RELEASABLE,
                AGAINST_THE_RULES,
                "%s is not delivered",
                escrow.id());
        unless(
                payout.isCustodial() == escrow.isCustodial(),
                NOT_ITS_MONEY,
                "%s is paid from the wrong custody",
                payout.id());
        BigInteger fee = isRelease ? feeWithin(payout.gross(), escrow) : BigInteger.ZERO;
        if (payout.isCustodial()) {
            BigInteger net = payout.gross().subtract(Rules.sendable(fee, payout.asset()));
            fee = payout.gross().subtract(Rules.sendable(net, payout.asset()));
        }
        unless(plan.fee().units().equals(fee), AGAINST_THE_RULES, "%s takes a fee of %s", payout.id(), plan.fee());
        payout.balances().move(payout.source(), payout.reserve(), payout.gross());
        payouts.put(payout.id(), payout);
        return payout;
    }

    void judge(Payout payout, InstructionFact fact, Actor actor) {
        // The custodian's callback can overtake its answer.
        if (fact instanceof InstructionFact.InstructionAccepted) return;
        unless(payout.isOpen(), AGAINST_THE_RULES, "%s concerns no open instruction", fact);
        if (fact instanceof InstructionFact.InstructionReadied readied) ready(payout, readied);
        else if (fact instanceof InstructionFact.InstructionDispatched) {
            unless(
                    payout.stage == Stage.PAYABLE && !payout.isDispatched,
                    PAID_TWICE,
                    "%s is dispatched while %s",
                    payout.id(),
                    payout.stage);
            payout.isDispatched = true;
        } else if (fact instanceof InstructionFact.InstructionReopened) {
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
            if (payout.isDispatched) reached.accept(CoverageGoal.CUSTODIANS_PAYOUT_UNCLEAR);
            unless(
                    payout.isDispatched || evidence.untaken().anyMatch(payout::fits),
                    UNPROVEN,
                    "Nothing is unclear about %s",
                    payout.id());
            payout.stage = Stage.UNCLEAR;
        } else if (fact instanceof InstructionFact.InstructionCancelled
                || fact instanceof InstructionFact.InstructionFailed) {
            free(payout, actor);
        }
    }

    /** The commit that opens a dispute or changes a refund address must also stop the payouts that it makes wrong. */
    void requireNoneLeftPayableWrongly() {
        for (Payout payout : payouts.values()) {
            if (payout.stage != Stage.PAYABLE && payout.stage != Stage.WAITING) continue;
            requireNoDispute(payout);
            unless(
                    payout.plan.kind() != Plan.Kind.REFUND || payout.goesToRefundAddress(),
                    WRONG_RECIPIENT,
                    "%s is live for an address at which the buyer cannot be refunded",
                    payout.id());
        }
    }

    void send(Payout payout) {
        unless(
                payout.isDispatched && payout.isOpen() && !payout.isSent,
                PAID_TWICE,
                "The custodian pays %s, for which no money is set aside",
                payout.id());
        payout.isSent = true;
    }

    /** Each transfer out of a wallet, final or not, needs an instruction of its own whose money is not freed. */
    void requireOutflowsCovered() {
        List<Payout> unspent = new ArrayList<>(payouts.values());
        unspent.removeIf(payout -> payout.signingTerms == null || payout.stage == Stage.FREED || payout.isCustodial());
        for (Blockchain chain : evidence.chains()) {
            for (Transfer transfer : chain.transfers(0, chain.head())) {
                if (!rules.wallets().contains(transfer.from()) || holdings.isUnasked(transfer)) continue;
                unspent.remove(unspent.stream()
                        .filter(payout -> payout.fits(transfer))
                        .findFirst()
                        .orElseThrow(() -> new Violation(PAID_TWICE, "No money is set aside for " + transfer)));
            }
        }
    }

    private void ready(Payout payout, InstructionFact.InstructionReadied readied) {
        requireNoDispute(payout);
        unless(
                payout.stage == Stage.WAITING,
                AGAINST_THE_RULES,
                "%s is handed out while %s",
                payout.id(),
                payout.stage);
        unless(
                readied.approvedBy() != null || !needsSecondAdmin(payout),
                SELF_DEALING,
                "%s needs a second admin",
                payout.id());
        if (payout.isTakenOver()) reached.accept(CoverageGoal.PAID_FOR_A_LOST_WALLET);
        payout.signingTerms = readied.handout();
        payout.stage = Stage.PAYABLE;
    }

    private void withdraw(Payout payout, Actor actor) {
        if (payout.stage == Stage.PAYABLE) {
            if (payout.escrow.isDisputed()) reached.accept(CoverageGoal.PAYOUT_STOPPED_BY_DISPUTE);
            payout.stage = Stage.WITHDRAWN;
        }
        if (actor.role() == Actor.Role.ADMIN) payout.cancellers.add(actor.id());
    }

    private void settle(Payout payout, Transfer transfer) {
        Receipt receipt = evidence.take(transfer, payout.id());
        List<String> paidIds = receipt.payouts().stream()
                .filter(paid -> Evidence.describes(transfer, paid.transfer()))
                .map(TellerPayout::instructionId)
                .toList();
        boolean byItsMethod =
                payout.plan.method() == Plan.Method.TELLER ? paidIds.contains(payout.id()) : paidIds.isEmpty();
        unless(
                !payout.isCustodial() || !rules.wallets().contains(transfer.from()),
                UNPROVEN,
                "%s is not the custodian's",
                transfer);
        unless(
                payout.signingTerms != null && payout.fits(transfer) && byItsMethod,
                UNPROVEN,
                "%s does not pay %s",
                transfer,
                payout.id());
        payout.balances().move(payout.reserve(), payout.destination(), payout.net());
        payout.balances()
                .move(
                        payout.reserve(),
                        ModelAccount.PLATFORM_FEE,
                        payout.plan.fee().units());
        reached.accept(
                payout.isCustodial()
                        ? CoverageGoal.CUSTODIANS_PAYOUT_SETTLED
                        : payout.isPlain() ? CoverageGoal.PLAIN_PAYOUT_SETTLED : CoverageGoal.TELLER_PAYOUT_SETTLED);
        if (circumstances.holds(new Circumstances.Removed(payout.asset()))
                || circumstances.holds(new Circumstances.Redefined(payout.asset())))
            reached.accept(CoverageGoal.PAID_IN_A_WITHDRAWN_TOKEN);
        if (payout.stage == Stage.WITHDRAWN) reached.accept(CoverageGoal.PAID_WHILE_CANCELLING);
        if (payout.escrow.isDisputed() && !payout.isFee()) reached.accept(CoverageGoal.PAID_DURING_DISPUTE);
        payout.stage = Stage.PAID;
    }

    private void free(Payout payout, Actor actor) {
        if (payout.isCustodial()) {
            unless(!payout.isSent, PAID_TWICE, "The money of %s is freed, but the custodian has sent it", payout.id());
        } else if (payout.signingTerms != null) {
            reached.accept(whyItCannotPay(payout, payout.signingTerms, actor)
                    .orElseThrow(() -> new Violation(
                            PAID_TWICE, "The money of " + payout.id() + " is freed, but it can still pay")));
        }
        payout.balances().move(payout.reserve(), payout.source(), payout.gross());
        payout.stage = Stage.FREED;
    }

    private Optional<CoverageGoal> whyItCannotPay(Payout payout, SigningTerms signingTerms, Actor actor) {
        Blockchain chain = evidence.chainOf(payout.asset());
        long block = chain.finalized();
        if (actor.role() == Actor.Role.ADMIN) {
            boolean twoAdmins = payout.cancellers.stream().anyMatch(first -> !first.equals(actor.id()));
            return when(payout.isPlain() && twoAdmins, CoverageGoal.FREED_BY_OVERRIDE);
        }
        if (payout.isPlain())
            return when(chain.spentNonces(payout.wallet(), block) > payout.nonce(), CoverageGoal.FREED_BY_SPENT_NONCE);
        return chain.use(payout.id(), block)
                .map(use -> when(use.outcome() == Teller.Outcome.VOIDED, CoverageGoal.FREED_BY_VOID))
                .orElseGet(() -> when(
                        chain.block(block).time().isAfter(requireNonNull(signingTerms.deadline())),
                        CoverageGoal.FREED_BY_DEADLINE));
    }

    private boolean needsSecondAdmin(Payout payout) {
        BigDecimal usd = payouts.values().stream()
                .filter(other -> other.escrow.journal.equals(payout.escrow.journal)
                        && other.stage != Stage.FREED
                        && other.isFee() == payout.isFee())
                .map(other -> Rules.wholeTokens(other.plan.amount()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return rules.needsSecondAdmin(usd);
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

    private static Optional<CoverageGoal> when(boolean holds, CoverageGoal goal) {
        return holds ? Optional.of(goal) : Optional.empty();
    }
}
