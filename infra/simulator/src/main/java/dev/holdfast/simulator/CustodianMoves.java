package dev.holdfast.simulator;

import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Payout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The custodian's webhooks, which come late, twice, forged or not at all; the reconciler; and batches of payouts. */
final class CustodianMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Custodian custodian;
    private final List<Notice> delivered = new ArrayList<>();

    CustodianMoves(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.custodian = context.custodian;
    }

    List<Move> moves() {
        return context.with(
                Feature.CUSTODIAN,
                context.onPayment(
                        14, escrow -> escrow.isCustodial() && (escrow.isOpen() || random.percent(10)), this::announce),
                context.onPayment(1, Escrow::isCustodial, this::forge),
                context.onPayout(
                        6,
                        payout -> payout.isOpen() && custodian.hasSent(payout.id()),
                        payout -> deliver(new Notice.AboutPayout("payout", payout.id()))),
                new Move(2, () -> random.onOneOf(delivered, this::deliver)),
                Move.always(8, this::reconcile),
                Move.always(2, () -> {
                    custodian.isOffline = !custodian.isOffline && random.percent(30);
                    context.note(() -> "the custodian is " + (custodian.isOffline ? "offline" : "online"));
                }),
                new Move(6, this::sendBatch));
    }

    private void announce(Escrow escrow) {
        if (!escrow.isCustodial()) return;
        if (random.percent(60)) context.mineToFinality();
        deliver(custodian.callbackFor(escrow.id()));
    }

    /** A callback's key can leak, so anybody may say that any transaction paid. */
    private void forge(Escrow escrow) {
        random.onOneOf(context.hashes, hash -> {
            var deposit = new PayInStatus.Report(hash, escrow.terms().expected(), PayInStatus.Depth.DEEP, null);
            deliver(new Notice.AboutPayIn(
                    "forged", escrow.id(), new PayInStatus(true, true, Map.of(), List.of(deposit))));
        });
    }

    private void deliver(Notice notice) {
        delivered.add(notice);
        gateway.invoke(
                () -> "a webhook says " + notice,
                service -> service.webhooks().handle(Provider.SHKEEPER, notice, context.world.now()));
    }

    private void reconcile() {
        if (random.percent(50)) context.mineToFinality();
        BooleanSupplier timeIsUp = random.percent(85) ? () -> false : gateway.budget(random.between(0, 3));
        gateway.invoke(
                () -> "the reconciler runs", service -> service.reconciler().run(Provider.SHKEEPER, timeIsUp));
    }

    private boolean sendBatch() {
        List<Payout> held = context.model.payouts().stream()
                .filter(payout -> payout.isCustodial() && payout.stage() == Payout.Stage.WAITING)
                .toList();
        return random.onOneOf(held, first -> {
            List<String> ids = held.stream()
                    .filter(payout -> payout.asset().equals(first.asset()))
                    .map(Payout::id)
                    .toList();
            gateway.request(context.adminFor(first.escrow()), "has the custodian pay " + ids, (service, command) -> {
                service.providerBatches()
                        .release(
                                command,
                                ids.stream().map(service.orders()::instruction).toList());
                return "nothing";
            });
        });
    }
}
