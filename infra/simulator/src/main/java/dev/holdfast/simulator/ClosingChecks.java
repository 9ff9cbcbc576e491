package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.FALSE_ALARM;
import static dev.holdfast.simulator.model.Violation.Kind.LOST;
import static dev.holdfast.simulator.model.Violation.Kind.STUCK;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.simulator.model.Model;
import dev.holdfast.simulator.model.Payout;
import java.time.Duration;
import java.util.List;

/** Once everything is paid out, nothing may be owed, in review without a cause, or waiting in a queue. */
final class ClosingChecks {
    private final RunContext context;
    private final Model model;

    ClosingChecks(RunContext context) {
        this.context = context;
        this.model = context.model;
    }

    void run() {
        Holdfast service = context.deployment.instance(0);
        if (context.has(Feature.CUSTODIAN)) {
            // The reconciler looks again at once at an invoice that has only just changed.
            context.world.pass(Duration.ofMinutes(1));
            service.reconciler().run(Provider.SHKEEPER, () -> false);
        }
        Solvency solvency = service.auditor().audit(() -> false);
        unless(solvency.isProven(), FALSE_ALARM, "The last audit fails: %s", solvency);
        unless(solvency.withShkeeper().isEmpty(), STUCK, "The custodian still owes %s", solvency.withShkeeper());
        solvency.lines().forEach(this::requireOnlyStrays);
        RecoveryPhase.requireNothingLost(context);

        Ports ports = context.world.ports();
        for (Finding finding : ports.keys().findings().open())
            unless(model.hasCause(finding), FALSE_ALARM, "In review for no reason: %s", finding);
        List<Task> overdue = context.world.tasks().stream()
                .filter(task -> !task.due().isAfter(context.world.now()))
                .toList();
        unless(overdue.isEmpty(), STUCK, "The task queues still hold %s", overdue);
        List<JournalCheck.Fault> faults = new JournalCheck(ports.orderJournal(), ports.sellerJournal())
                .run()
                .faults();
        unless(faults.isEmpty(), FALSE_ALARM, "The journal check objects to what the model accepts: %s", faults);
    }

    private void requireOnlyStrays(Solvency.Line line) {
        unless(line.owed().isZero(), STUCK, "%s is still owed", line.owed());
        Asset asset = line.asset();
        Address wallet = line.escrowWallet();
        Money strays = asset.sum(model.holdings().unclaimed().stream()
                .filter(transfer -> transfer.to().equals(wallet))
                .map(Transfer::amount));
        Money unasked = asset.sum(model.holdings().unaskedOutflows().stream()
                .filter(transfer -> transfer.from().equals(wallet))
                .map(Transfer::amount));
        Money forLostWallet = asset.sum(model.payouts().stream()
                .filter(payout -> payout.isTakenOver() && payout.stage() == Payout.Stage.PAID)
                .map(payout -> payout.asset().units(payout.net())));
        unless(
                line.onChain().plus(unasked).plus(forLostWallet).equals(strays),
                LOST,
                "The wallet keeps %s of the %s that was nobody's; %s left unasked and %s for a lost wallet",
                line.onChain(),
                strays,
                unasked,
                forLostWallet);
    }
}
