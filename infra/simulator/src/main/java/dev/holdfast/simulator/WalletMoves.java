package dev.holdfast.simulator;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.simulator.model.Circumstances;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Holdings;
import dev.holdfast.simulator.model.ModelAccount;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Money leaves the escrow wallet without an instruction: an admin sends a stray transfer back, or a thief has the keys. */
final class WalletMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Holdings holdings;
    private final Set<String> sentBack = new HashSet<>();
    private boolean wasRobbed;

    WalletMoves(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.holdings = context.model.holdings();
    }

    List<Move> moves() {
        Move overrule = context.onPayment(7, this::mayBeUnbacked, this::overrule);
        return Stream.of(
                        context.with(Feature.DISMISSALS, new Move(12, this::dismiss)),
                        context.with(Feature.THEFT, new Move(14, this::steal), overrule),
                        context.with(Feature.FREEZES, overrule))
                .flatMap(List::stream)
                .toList();
    }

    private boolean dismiss() {
        if (holdings.unclaimed().size() <= sentBack.size()) return false;
        List<Finding> strays = gateway
                .invoke(
                        () -> "an admin opens the review queue",
                        service -> service.reviews().findings().open())
                .orElse(List.of())
                .stream()
                .filter(finding -> finding.kind() == Finding.Kind.UNCLAIMED_TRANSFER)
                .filter(finding -> !TopUps.isAbout(finding))
                .toList();
        random.onOneOf(
                strays,
                finding ->
                        gateway.request(random.oneOf(Cast.ADMINS), "dismisses " + finding.id(), (service, command) -> {
                            service.reviews().dismiss(command.actor(), finding.id(), "Sent back");
                            if (sentBack.add(finding.id())) sendBack(requireNonNull(finding.transfer()));
                            return "nothing";
                        }));
        return true;
    }

    private void sendBack(Transfer stray) {
        context.model.judgeDismissed(stray);
        context.reached.add(CoverageGoal.TRANSFER_DISMISSED);
        holdings.sentBack(context.wallet(stray.amount().asset(), stray.to())
                .sendUnasked(List.of(new Call.Send(stray.to(), stray.from(), stray.amount()))));
    }

    /** Once in a history. A clever thief pays an order with the loot, to have it paid out with a clean face. */
    private boolean steal() {
        List<Escrow> victims = context.model.escrows().stream()
                .filter(escrow -> !escrow.isCustodial() && escrow.isFunded() && escrow.has(ModelAccount.HELD))
                .toList();
        return !wasRobbed
                && random.onOneOf(victims, victim -> {
                    wasRobbed = true;
                    Asset asset = victim.asset();
                    List<Address> deposits = context.model.escrows().stream()
                            .filter(Escrow::hasDepositAddress)
                            .map(Escrow::receiver)
                            .toList();
                    Address to = deposits.isEmpty() || random.percent(40) ? Cast.ACCOMPLICE : random.oneOf(deposits);
                    Money loot = asset.units(victim.balances().in(ModelAccount.HELD));
                    context.note(() -> "a thief sends " + loot + " from the escrow wallet to " + to);
                    holdings.endanger(asset);
                    holdings.stolen(context.wallet(asset, victim.wallet())
                            .sendUnasked(List.of(sweepOf(victim, asset), new Call.Send(victim.wallet(), to, loot))));
                    context.mineToFinality();
                });
    }

    static Call sweepOf(Escrow escrow, Asset asset) {
        return new Call.Sweep(
                escrow.id(),
                asset,
                escrow.hasDepositAddress() ? escrow.terms().rail().wallet() : RunContext.WALLETS.get(0));
    }

    private boolean mayBeUnbacked(Escrow escrow) {
        return escrow.balances().hasMoneyFromOurselves()
                || (escrow.balances().owed().signum() > 0
                        && context.model
                                .circumstances()
                                .holds(new Circumstances.Frozen(escrow.asset(), escrow.receiver())));
    }

    /** These admins do not look whether the loss has really been made good. */
    private void overrule(Escrow escrow) {
        gateway.request(
                context.adminFor(escrow),
                "overrules the gate for " + escrow.id(),
                (service, command) -> service.overrulings()
                        .overrule(command, escrow.id(), null, null, "Made good")
                        .payment()
                        .id());
    }
}
