package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.STUCK;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.usecase.poller.PollReport;
import dev.holdfast.simulator.model.Circumstances;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Model;
import dev.holdfast.simulator.model.ModelAccount;
import dev.holdfast.simulator.model.Payout;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The faults have stopped. The poller and the reconciler alone must now account for all that is on the chains, and the
 * audit for what is missing. Once that is replaced, admins must be able to pay out every last unit. Any refusal fails the history.
 */
final class RecoveryPhase {
    /** Admins who have attested nothing and are nobody's party. */
    private static final Command ADMIN = Cast.as(Cast.admin("dee"));

    private static final Command SECOND_ADMIN = Cast.as(Cast.admin("eve"));

    /** More than the poller reads again, which the faulty part has tried enough and which takes most of the time. */
    private static final int QUIET_BLOCKS = 36;

    private final RunContext context;
    private final Model model;
    private final Signer signer;
    private final Auditing auditing;
    private final Runnable check;

    RecoveryPhase(RunContext context, Signer signer, Auditing auditing, Runnable check) {
        this.context = context;
        this.model = context.model;
        this.signer = signer;
        this.auditing = auditing;
        this.check = check;
    }

    void run() {
        context.note(() -> "the faults stop");
        context.chains.forEach(chain -> chain.node().recover());
        context.custodian.recover();
        context.mine(1);
        replaceBuyersChoices();
        // Dust may be booked only once a day, so the second chain's must be found before the first chain's is booked.
        if (context.has(Feature.SECOND_CHAIN)) poll();
        context.world.pass(Duration.ofDays(2));
        if (context.has(Feature.CUSTODIAN)) {
            // Without a callback, a deposit is deep once it has been listed for a while.
            reconcile();
            context.world.pass(Duration.ofDays(2));
        }
        catchUp();
        unless(model.escrows().stream().noneMatch(Escrow::isOpen), STUCK, "A payment is open long after its deadline");

        endOpenPayouts();
        // The escrow wallet's unclear payout stays reserved by design, until people have looked into it.
        if (model.payouts().stream()
                .anyMatch(payout -> payout.stage() == Payout.Stage.UNCLEAR && !payout.isCustodial())) return;
        requireNoOpenPayouts();

        makeLossesGood();
        sweepEverything();
        model.escrows().forEach(this::payOutEverything);
        catchUp();
        withdrawFees();
        signer.signEverythingAgain();
        catchUp();
        requireNoOpenPayouts();
        new ClosingChecks(context).run();
    }

    /** No release goes to an address that its buyer has attested. */
    private void replaceBuyersChoices() {
        for (String seller : Cast.SELLERS) {
            if (!model.sellers().attestersOf(seller, Cast.ACCOMPLICE).contains(Cast.BUYER.id())) continue;
            for (String network : context.networks())
                service()
                        .destinations()
                        .attest(
                                Cast.as(Cast.ADMINS.get(0)),
                                seller,
                                network,
                                AddressMoves.homeOf(seller),
                                "Winding down");
        }
    }

    private void poll() {
        context.mine(QUIET_BLOCKS);
        context.deployment.refresh();
        for (Chain chain : service().chains().all()) {
            PollReport report = service().poller().pass(chain, () -> false);
            unless(report.isCaughtUp() && report.problems().isEmpty(), STUCK, "The poller cannot catch up: %s", report);
        }
    }

    private void catchUp() {
        poll();
        // Dust that is found just after the day's booking waits for the next.
        if (context.world.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.BOOK_DUST)) {
            context.world.pass(Duration.ofDays(1));
            poll();
        }
        if (context.has(Feature.CUSTODIAN)) reconcile();
        check.run();
        requireNothingLost(context);
    }

    static void requireNothingLost(RunContext context) {
        Findings findings = context.world.ports().keys().findings();
        context.model.requireNothingLost(Stream.concat(findings.open().stream(), findings.dismissed("").stream())
                .toList());
    }

    private void reconcile() {
        service().reconciler().run(Provider.SHKEEPER, () -> false);
    }

    /** Teller payouts have run out by now. Plain ones are cancelled, and half the time signed all the same. */
    private void endOpenPayouts() {
        for (Payout payout : model.payouts()) {
            if (!payout.isOpen()) continue;
            service().payouts().cancel(ADMIN, payout.id(), "Winding down");
            if (payout.isCustodial() && payout.isOpen() && context.custodian.promiseNeverToSend(payout.id()))
                service().payouts().override(SECOND_ADMIN, payout.id(), "Never sent");
        }
        if (context.random.percent(50)) signer.signEverythingAgain();
        for (MemoryChain chain : context.chains)
            RunContext.WALLETS.forEach(wallet -> spendNamedNonces(chain.truth(), wallet.address()));
        catchUp();
    }

    private void spendNamedNonces(Blockchain chain, Address wallet) {
        long lastNamed = model.payouts().stream()
                .filter(payout -> payout.wallet().equals(wallet)
                        && context.chainOf(payout.asset()).equals(chain))
                .mapToLong(Payout::nonce)
                .max()
                .orElse(-1);
        while (chain.nextNonce(wallet) <= lastNamed || chain.hasNonceGap(wallet))
            new EscrowWallet(chain, wallet).sendUnasked(List.of());
    }

    /** First the audit must find what is missing. Then the issuers relent, and the operator replaces the rest. */
    private void makeLossesGood() {
        boolean mayBeShort = context.assets.stream().anyMatch(model.holdings()::isEndangered);
        if (mayBeShort) auditing.requireExact(service().auditor().audit(() -> false));
        model.circumstances().all(Circumstances.Frozen.class).forEach(frozen -> AddressMoves.unfreeze(context, frozen));
        if (!mayBeShort) return;
        TopUps.send(context);
        // A lost wallet's orders are paid once an audit has found the money.
        if (!model.circumstances().all(Circumstances.Lost.class).isEmpty()) {
            TopUps.dismiss(service(), ADMIN.actor());
            auditing.requireExact(service().auditor().audit(() -> false));
        }
        for (Escrow escrow : model.escrows()) {
            escrow.balancesByAsset().forEach((asset, balances) -> {
                if (!balances.hasMoneyFromOurselves()
                        && model.holdings().stranded(escrow, asset).signum() == 0) return;
                for (Command admin : List.of(ADMIN, SECOND_ADMIN))
                    service().overrulings().overrule(admin, escrow.id(), asset.network(), asset.token(), "Made good");
            });
        }
    }

    private void sweepEverything() {
        for (MemoryChain chain : context.chains) {
            List<Call> sweeps = model.escrows().stream()
                    .filter(Escrow::hasDepositAddress)
                    .flatMap(escrow ->
                            chain.network().tokens().stream().map(token -> WalletMoves.sweepOf(escrow, token.asset())))
                    .toList();
            chain.truth().send(Cast.STRANGER, sweeps);
        }
        context.mine(1);
    }

    private void withdrawFees() {
        for (Escrow escrow : model.escrows()) {
            if (escrow.has(ModelAccount.PLATFORM_FEE))
                service()
                        .fees()
                        .withdraw(ADMIN, escrow.asset(), List.of(OrderId.ofJournal(escrow.journal())))
                        .forEach(this::send);
        }
    }

    private void payOutEverything(Escrow escrow) {
        String id = escrow.id();
        if (escrow.isDisputed()) {
            service()
                    .escrows()
                    .resolve(
                            ADMIN,
                            id,
                            escrow.asset()
                                    .units(escrow.balances().in(ModelAccount.DISPUTED))
                                    .wholeTokens(),
                            BigDecimal.ZERO,
                            "Winding down");
        }
        if (escrow.has(ModelAccount.HELD)) service().escrows().deliver(ADMIN, id);
        if (escrow.has(ModelAccount.RELEASABLE))
            send(service().payouts().create(ADMIN, id, PayoutRequest.all(Plan.Kind.RELEASE)));
        escrow.balancesByAsset().forEach((asset, balances) -> {
            if (balances.has(ModelAccount.BLOCKED)) {
                service()
                        .escrows()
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
            service().refundAddresses().state(Cast.as(Cast.BUYER), id, Cast.REFUND_ADDRESS, asset.network());
            send(service()
                    .payouts()
                    .create(
                            ADMIN,
                            id,
                            new PayoutRequest(
                                    Plan.Kind.REFUND,
                                    null,
                                    null,
                                    Plan.Source.SURPLUS,
                                    asset.network(),
                                    asset.token(),
                                    null,
                                    null)));
        });
    }

    private void send(Instruction instruction) {
        Instruction ready = instruction.state() == Instruction.State.AWAITING_APPROVAL
                ? service().payouts().approve(SECOND_ADMIN, instruction.id())
                : instruction;
        if (!ready.plan().method().isCustodial()) signer.walletOf(ready).send(ready);
    }

    private void requireNoOpenPayouts() {
        model.payouts()
                .forEach(payout -> unless(!payout.isOpen(), STUCK, "%s is still %s", payout.id(), payout.stage()));
    }

    private Holdfast service() {
        return context.deployment.instance(0);
    }
}
