package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.Kind.LOST;
import static dev.holdfast.simulator.model.Violation.Kind.REPEATED;
import static dev.holdfast.simulator.model.Violation.unless;
import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Blockchain;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Follows the journals commit by commit, hears what people meant and what was handed to them, and throws a
 * {@link Violation} at the first broken promise.
 */
public final class Model {
    private final Rules rules;
    private final InstantSource clock;
    private final Evidence evidence;
    private final Circumstances circumstances = new Circumstances();
    private final Sellers sellers = new Sellers();
    private final Map<String, Escrow> escrows = new LinkedHashMap<>();
    private final Map<String, Payout> payouts = new LinkedHashMap<>();
    private final Holdings holdings;
    private final Entitlements entitlements;
    private final Interests interests;
    private final HandOuts handOuts;
    private final Checkouts checkouts;
    private final MoneyIn in;
    private final MoneyOut out;
    private final Set<List<String>> usedKeys = new HashSet<>();

    public Model(Rules rules, List<Blockchain> chains, InstantSource clock, Consumer<CoverageGoal> reached) {
        this.rules = rules;
        this.clock = clock;
        evidence = new Evidence(chains);
        holdings = new Holdings(rules, evidence, circumstances, escrows.values());
        entitlements = new Entitlements(reached);
        interests = new Interests(rules, sellers, reached);
        handOuts = new HandOuts(rules, evidence, sellers, circumstances, holdings, payouts.values());
        checkouts = new Checkouts(circumstances, reached);
        in = new MoneyIn(rules, evidence, holdings, circumstances, escrows, reached);
        out = new MoneyOut(rules, evidence, holdings, circumstances, payouts, reached);
    }

    public void judge(Commit<OrderFact> commit) {
        Idempotency idempotency = commit.command().idempotency();
        if (idempotency != null) {
            unless(
                    usedKeys.add(List.of(commit.journal(), idempotency.key())),
                    REPEATED,
                    "Request %s took effect twice",
                    idempotency.key());
        }
        for (OrderFact fact : commit.decision().facts()) {
            if (fact instanceof OrderFact.OrderRegistered registered) checkouts.register(commit, registered);
            else if (fact instanceof PaymentFact about) judge(about, commit);
            else if (fact instanceof InstructionFact about) judge(about, commit);
        }
        out.requireNoneLeftPayableWrongly();
        for (Escrow escrow : escrows.values()) {
            unless(escrow.fundingDue == null, LOST, "%s is paid in full and in time, but not funded", escrow.id());
        }
    }

    /** An admin is about to ask for this payout. */
    public void hear(Command command, PayoutRequest request) {
        entitlements.hear(command, request);
    }

    /** The service shows the instruction's transactions to be signed. */
    public void judgeShown(Payout payout) {
        if (payout.stage == Payout.Stage.PAYABLE) handOuts.judge(payout, clock.instant());
    }

    /** The custodian pays the instruction, as it does each time that it is asked. */
    public void judgeSent(String instructionId) {
        out.send(payout(instructionId));
    }

    /** The service has told an admin that the transfer is theirs to send back. */
    public void judgeDismissed(Transfer transfer) {
        evidence.dismiss(transfer);
    }

    /** No call and no write is under way, so whatever the service does next, it can know all that has happened. */
    public void rest() {
        circumstances.rest();
        sellers.rest();
    }

    /** Holds at every moment. */
    public void requireNothingPaidTwice() {
        out.requireOutflowsCovered();
    }

    /** Holds once the poller has caught up on a sound node. {@code reviewed} may have been dismissed since. */
    public void requireNothingLost(List<Finding> reviewed) {
        in.requireDepositsBooked();
        requireAmong(reviewed, Finding.Kind.UNCLAIMED_TRANSFER, holdings.unclaimed());
        Stream<Transfer> unsettled = evidence.untaken()
                .filter(transfer -> rules.wallets().contains(transfer.from()) && !holdings.isUnasked(transfer));
        requireAmong(
                reviewed,
                Finding.Kind.UNEXPLAINED_OUTFLOW,
                Stream.concat(unsettled, holdings.unaskedOutflows().stream()).toList());
    }

    /** Whether it may rightly stay in review once everything is paid out. */
    public boolean hasCause(Finding finding) {
        if (finding.kind() == Finding.Kind.PROVIDER_DISAGREES) {
            // A node can be long behind the custodian. Unless the payment is funded after all, a person dismisses this.
            Escrow escrow = escrow(requireNonNull(finding.paymentId()));
            return escrow.isCustodial() && !escrow.isFunded();
        }
        Transfer told = finding.transfer();
        List<Transfer> causes = switch (finding.kind()) {
            // A transfer whose receipt no node gave for a day is left to a person as unbooked.
            case UNCLAIMED_TRANSFER, UNBOOKED_TRANSFER -> holdings.unclaimed();
            case UNEXPLAINED_OUTFLOW -> holdings.unaskedOutflows();
            default -> List.of();
        };
        return told != null && causes.stream().anyMatch(real -> Evidence.describes(told, real));
    }

    public Circumstances circumstances() {
        return circumstances;
    }

    public Sellers sellers() {
        return sellers;
    }

    public Holdings holdings() {
        return holdings;
    }

    public List<Escrow> escrows() {
        return List.copyOf(escrows.values());
    }

    public List<Payout> payouts() {
        return List.copyOf(payouts.values());
    }

    private void judge(PaymentFact fact, Commit<OrderFact> commit) {
        if (fact instanceof PaymentFact.PaymentOpened opened) {
            checkouts.judgeOpened(in.open(commit.journal(), opened.terms()));
            return;
        }
        Escrow escrow = escrow(fact.paymentId());
        // A payment can close as the result of what an admin rightly did to another.
        if (!(fact instanceof PaymentFact.PaymentClosed))
            Interests.requireImpartial(commit.command().actor(), escrow, fact);
        checkouts.judge(escrow, fact);
        in.judge(escrow, fact, commit);
    }

    private void judge(InstructionFact fact, Commit<OrderFact> commit) {
        Actor actor = commit.command().actor();
        if (fact instanceof InstructionFact.InstructionCreated created) {
            Plan plan = created.plan();
            Payout payout = out.create(escrow(plan.paymentId()), plan, actor);
            String retryOf = plan.retryOf();
            if (retryOf == null) entitlements.judgeRequested(payout, commit.command());
            else entitlements.judgeRetry(payout, payout(retryOf));
        }
        Payout payout = payout(fact.instructionId());
        Interests.requireImpartial(actor, payout.escrow, fact);
        out.judge(payout, fact, actor);
        if (fact instanceof InstructionFact.InstructionReadied readied)
            interests.judgeReadied(payout, actor, readied.approvedBy(), commit.at());
        if (fact instanceof InstructionFact.InstructionReadied || fact instanceof InstructionFact.InstructionDispatched)
            handOuts.judge(payout, clock.instant());
    }

    private static void requireAmong(List<Finding> findings, Finding.Kind kind, List<Transfer> transfers) {
        List<Transfer> told = findings.stream()
                .filter(finding -> finding.kind() == kind)
                .flatMap(finding -> Stream.ofNullable(finding.transfer()))
                .collect(Collectors.toCollection(ArrayList::new));
        for (Transfer real : transfers) {
            told.remove(told.stream()
                    .filter(each -> Evidence.describes(each, real))
                    .findFirst()
                    .orElseThrow(() -> new Violation(LOST, real + " is neither booked nor in review as " + kind)));
        }
    }

    private Escrow escrow(String paymentId) {
        Escrow escrow = escrows.get(paymentId);
        if (escrow == null) throw new Violation(AGAINST_THE_RULES, "Payment " + paymentId + " was never opened");
        return escrow;
    }

    private Payout payout(String instructionId) {
        Payout payout = payouts.get(instructionId);
        if (payout == null) throw new Violation(AGAINST_THE_RULES, "Instruction " + instructionId + " was never made");
        return payout;
    }
}
