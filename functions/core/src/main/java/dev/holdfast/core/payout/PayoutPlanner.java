package dev.holdfast.core.payout;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Gates;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Plan.Method;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Route;
import dev.holdfast.core.provider.PaymentProvider;
import dev.holdfast.core.provider.PayoutOrder;
import dev.holdfast.core.provider.Providers;
import org.jspecify.annotations.Nullable;

/** Turns what may be drawn into a plan for one method, with any fee that the method adds. */
final class PayoutPlanner {
    private final Providers providers;

    PayoutPlanner(Providers providers) {
        this.providers = providers;
    }

    /** Money is paid out only from the custody that holds it. */
    static Method methodFor(Payment payment, @Nullable Method asked) {
        boolean withShkeeper = payment.rail().custody() == Custody.SHKEEPER;
        if (asked == null) return withShkeeper ? Method.SHKEEPER : Method.TELLER;
        if (withShkeeper != (asked == Method.SHKEEPER)) {
            throw Refusal.conflict(
                    "wrong_custody",
                    "This payment's money is in " + (withShkeeper ? "SHKeeper's wallet" : "the escrow wallet")
                            + ", which " + asked.id() + " cannot pay from");
        }
        return asked;
    }

    Plan plan(String id, Payment payment, PayoutRequest request, PayoutRules.Draw draw, @Nullable String retryOf) {
        Method method = methodFor(payment, request.method());
        Money amount = draw.amount();
        Custody custody = payment.rail().custody();
        Money net = custody.payable(amount.minus(custody.payable(draw.fee())));
        // What the custodian cannot send stays where it is, unless there is a fee for it to join.
        if (request.kind() != Plan.Kind.RELEASE) amount = net;
        Route route = null;

        if (method == Method.REQUEST_NETWORK) {
            route = route(id, payment, request, draw.recipient(), net);
            // The platform's own fee pays the provider's first. The rest is drawn on top while there is money to draw,
            // and otherwise comes off the payout.
            Money uncovered = route.fee().above(draw.fee());
            Money balance = payment.funds(amount.asset()).in(PayoutRules.accountOf(draw.source(), payment));
            if (balance.covers(amount.plus(uncovered))) {
                amount = amount.plus(uncovered);
            } else {
                net = requirePayable(net.above(uncovered));
                route = route(id, payment, request, draw.recipient(), net);
            }
        }
        Money spent = route == null ? requirePayable(net) : net.plus(route.fee());
        Gates.requireCovered(spent, amount);
        return new Plan(
                id,
                payment.id(),
                request.kind(),
                method,
                draw.source(),
                amount,
                amount.minus(spent),
                draw.recipient(),
                request.reason(),
                retryOf,
                route);
    }

    private Route route(String id, Payment payment, PayoutRequest request, Address recipient, Money net) {
        PaymentProvider provider = providers.get(Provider.REQUEST_NETWORK);
        PayoutOrder order = new PayoutOrder(id, payment.rail().escrowWallet(), recipient, net);
        return (request.kind() == Plan.Kind.REFUND
                        ? provider.createRefundInstruction(order)
                        : provider.createReleaseInstruction(order))
                .orElseThrow();
    }

    private static Money requirePayable(Money net) {
        if (net.isZero()) throw Refusal.conflict("amount_too_small", "Nothing would be left for the recipient");
        return net;
    }
}
