package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.FALSE_ALARM;
import static dev.holdfast.simulator.model.Violation.Kind.LOST;
import static dev.holdfast.simulator.model.Violation.Kind.STUCK;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.core.usecase.poller.PollReport;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Model;
import dev.holdfast.simulator.model.ModelAccount;
import dev.holdfast.simulator.model.Payout;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The faults have stopped. The poller alone must now account for all that is on the chain, and then admins must be able
 * to pay out every last unit. Any refusal fails the history.
 */
final class RecoveryPhase {
    private static final Command ADMIN = as(RunContext.ADMINS.get(0));

    private final RunContext context;
    private final Model model;
    private final Holdfast service;
    private final Signer signer;
    private final EscrowWallet wallet;
    private final Runnable check;

    RecoveryPhase(RunContext context, Holdfast service, Signer signer, Runnable check) {
        this.context = context;
        this.model = context.model;
        this.service = service;
        this.signer = signer;
        this.wallet = new EscrowWallet(context.truth);
        this.check = check;
    }

    void run() {
        context.note(() -> "the faults stop");
        context.chain.node().recover();
        context.truth.mine(1);
        context.world.pass(Duration.ofDays(2));
        catchUp();
        unless(model.escrows().stream().noneMatch(Escrow::isOpen), STUCK, "A payment is open long after its deadline");

        endOpenPayouts();
        // An unclear payout stays reserved by design, until people have looked into it.
        if (model.payouts().stream().anyMatch(payout -> payout.stage() == Payout.Stage.UNCLEAR)) return;
        requireNoOpenPayouts();

        sweepEverything();
        model.escrows().forEach(this::payOutEverything);
        catchUp();
        List<OrderId> orders = model.escrows().stream()
                .map(Escrow::journal)
                .distinct()
                .map(OrderId::ofJournal)
                .toList();
        RunContext.ASSETS.forEach(
                asset -> service.fees().withdraw(ADMIN, asset, orders).forEach(this::send));
        signer.signEverythingAgain();
        catchUp();
        requireNoOpenPayouts();
        requireNothingLeft();
    }

    private void catchUp() {
        context.truth.mineToFinality();
        PollReport report = service.poller().pass(context.chain, () -> false);
        unless(report.isCaughtUp() && report.problems().isEmpty(), STUCK, "The poller cannot catch up: %s", report);
        check.run();
        model.requireNothingLost(findings().stream()
                .map(Finding::transfer)
                .filter(Objects::nonNull)
                .map(Transfer::id)
                .collect(Collectors.toSet()));
    }

    /** Teller payouts have run out by now. Plain ones are cancelled, and half the time signed all the same. */
    private void endOpenPayouts() {
        model.payouts().stream()
                .filter(Payout::isOpen)
                .forEach(payout -> service.payouts().cancel(ADMIN, payout.id(), "Winding down"));
        if (context.random.percent(50)) signer.signEverythingAgain();
        long lastNamed = model.payouts().stream().mapToLong(Payout::nonce).max().orElse(-1);
        while (context.truth.nextNonce() <= lastNamed || context.truth.hasNonceGap()) wallet.sendUnasked(List.of());
        catchUp();
    }

    private void sweepEverything() {
        wallet.sendUnasked(model.escrows().stream()
                .flatMap(escrow -> RunContext.ASSETS.stream().map(asset -> new Call.Sweep(escrow.id(), asset)))
                .toList());
    }

    private void payOutEverything(Escrow escrow) {
        String id = escrow.id();
        if (escrow.isDisputed()) {
            service.escrows()
                    .resolve(
                            ADMIN,
                            id,
                            escrow.asset()
                                    .units(escrow.balances().in(ModelAccount.DISPUTED))
                                    .wholeTokens(),
                            BigDecimal.ZERO,
                            "Winding down");
        }
        if (escrow.has(ModelAccount.HELD)) service.escrows().deliver(ADMIN, id);
        if (escrow.has(ModelAccount.RELEASABLE))
            send(service.payouts().create(ADMIN, id, PayoutRequest.all(Plan.Kind.RELEASE)));
        escrow.balancesByAsset().forEach((asset, balances) -> {
            if (balances.has(ModelAccount.BLOCKED)) {
                service.escrows()
                        .adjust(
                                ADMIN,
                                id,
                                new Adjustment(
                                        Account.BLOCKED,
                                        Account.SURPLUS,
                                        asset.units(balances.in(ModelAccount.BLOCKED))
                                                .wholeTokens(),
                                        asset.network(),
                                        asset.token(),
                                        "Winding down"));
            }
            if (!balances.has(ModelAccount.SURPLUS)) return;
            service.refundAddresses().state(as(RunContext.BUYER), id, UserMoves.REFUND_ADDRESS, null);
            send(service.payouts()
                    .create(
                            ADMIN,
                            id,
                            new PayoutRequest(
                                    Plan.Kind.REFUND,
                                    Plan.Method.TELLER,
                                    null,
                                    Plan.Source.SURPLUS,
                                    asset.network(),
                                    asset.token(),
                                    null,
                                    null)));
        });
    }

    private void send(Instruction instruction) {
        wallet.send(
                instruction.isPayable()
                        ? instruction
                        : service.payouts().approve(as(RunContext.ADMINS.get(1)), instruction.id()));
    }

    private void requireNoOpenPayouts() {
        model.payouts()
                .forEach(payout -> unless(!payout.isOpen(), STUCK, "%s is still %s", payout.id(), payout.stage()));
    }

    private void requireNothingLeft() {
        List<Transfer> unclaimed = model.unclaimed();
        Solvency solvency = service.auditor().audit(() -> false);
        unless(solvency.isProven(), FALSE_ALARM, "The last audit fails: %s", solvency);
        for (Solvency.Line line : solvency.lines()) {
            unless(line.owed().isZero(), STUCK, "%s is still owed", line.owed());
            Money strays = line.asset().sum(unclaimed.stream().map(Transfer::amount));
            unless(
                    line.onChain().equals(strays),
                    LOST,
                    "The wallet keeps %s, of which %s is in review",
                    line.onChain(),
                    strays);
        }
        for (Finding finding : findings()) {
            boolean hasCause =
                    finding.kind() == Finding.Kind.UNCLAIMED_TRANSFER && unclaimed.contains(finding.transfer());
            unless(hasCause, FALSE_ALARM, "In review for no reason: %s", finding);
        }
        List<Task> overdue = context.world.tasks().stream()
                .filter(task -> !task.due().isAfter(context.world.now()))
                .toList();
        unless(overdue.isEmpty(), STUCK, "The task queues still hold %s", overdue);
        Ports ports = context.world.ports();
        List<JournalCheck.Fault> faults = new JournalCheck(ports.orderJournal(), ports.sellerJournal())
                .run()
                .faults();
        unless(faults.isEmpty(), FALSE_ALARM, "The journal check objects to what the model accepts: %s", faults);
    }

    private List<Finding> findings() {
        return context.world.ports().keys().findings().open();
    }

    private static Command as(Actor actor) {
        return new Command(actor, "simulator", null);
    }
}
