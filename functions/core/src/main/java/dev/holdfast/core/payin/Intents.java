package dev.holdfast.core.payin;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Tellers;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Outcome;
import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.keys.Watch;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Access;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact;
import dev.holdfast.core.order.PaymentFact.PaymentOpened;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Quote;
import dev.holdfast.core.order.Rail;
import dev.holdfast.core.order.Terms;
import dev.holdfast.core.pricing.Quotes;
import dev.holdfast.core.safety.Recipients;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Registers orders, and opens, edits and cancels their payments. */
public final class Intents {
    private final Ports ports;
    private final Policy.PayIn policy;
    private final Orders orders;
    private final Quotes quotes;
    private final Recipients recipients;

    public Intents(Ports ports, Policy policy) {
        this.ports = ports;
        this.policy = policy.payIn();
        this.orders = new Orders(ports);
        this.quotes = new Quotes(ports.chains(), policy.pricing());
        this.recipients = new Recipients(ports.chains(), ports.keys().directory());
    }

    public Order register(Command command, String purchaseRequestId, String buyerId, List<Offer> offers) {
        command.actor().require(Actor.Role.SERVICE, Actor.Role.ADMIN);
        OrderId id = OrderId.registered(purchaseRequestId);
        if (id.isTemplateCheckout()) {
            throw Refusal.badInput(
                    "invalid_field",
                    "purchaseRequestId",
                    "A template checkout belongs to its buyer and is not registered");
        }
        if (offers.stream().map(Offer::sellerOfferId).distinct().count() < offers.size()) {
            throw Refusal.badInput("invalid_field", "offers", "Two offers have the same sellerOfferId");
        }
        for (int i = 0; i < offers.size(); i++)
            quotes.requirePayable(offers.get(i).currency(), "offers[" + i + "].currency");
        return orders.change(id, command, (order, now) -> IntentRules.register(order, buyerId, offers))
                .state();
    }

    /** Returns the payment that answers the wish: a new one, or the one that an earlier call made. */
    public Payment create(Command command, Wish wish) {
        Actor buyer = command.actor();
        if (buyer.role() == Actor.Role.LINK) throw Refusal.notFound("order");
        Chain chain = ports.chains().named(wish.network());
        Asset asset = chain.network().token(wish.token()).asset();
        if (wish.amount() != null) asset.exactly(wish.amount(), "amount");
        if (wish.currency() != null) quotes.requirePayable(wish.currency(), "currency");
        if (wish.refundAddress() != null) recipients.requireSensible(wish.refundAddress(), "refundAddress");

        List<Task> enrolled = new ArrayList<>();
        Outcome<Order, OrderFact> outcome =
                orders.change(orderFor(buyer, wish.purchaseRequestId()), command, (order, now) -> {
                    if (!Access.isBuyer(buyer, order)) {
                        throw Access.maySee(buyer, order)
                                ? Refusal.forbidden("forbidden", "Only the buyer may pay an order")
                                : Refusal.notFound("order");
                    }
                    Offer offer = IntentRules.chosenOffer(order, wish, asset);
                    Optional<Payment> existing = IntentRules.existingPayment(order, offer, asset, wish.provider(), now);
                    if (existing.isPresent()) {
                        Address address = wish.refundAddress();
                        return address == null
                                ? Decision.nothing()
                                : IntentRules.stateRefundAddress(existing.get(), buyer, address);
                    }
                    Terms terms = terms(order, offer, chain, asset, wish.provider(), now);
                    Decision<OrderFact> decision = IntentRules.open(order, terms, wish, now);
                    enrolled.add(enrol(order.id(), terms));
                    return decision;
                });

        Order order = outcome.state();
        enrolled.stream()
                .filter(task -> order.findPayment(task.subject()).isEmpty())
                .forEach(ports.keys().agenda()::remove);
        dropExpiriesOfWithdrawn(outcome);
        return outcome.fact(PaymentOpened.class)
                .map(opened -> order.payment(opened.paymentId()))
                .or(order::fundedPayment)
                .or(order::openPayment)
                .orElseThrow();
    }

    public Payment cancel(Command command, String paymentId) {
        Outcome<Order, OrderFact> outcome = orders.changePayment(paymentId, command, (order, payment, now) -> {
            Access.require(
                    command.actor().isAdmin() || Access.isBuyer(command.actor(), payment), "the buyer or an admin");
            return IntentRules.cancel(payment);
        });
        dropExpiriesOfWithdrawn(outcome);
        return outcome.state().payment(paymentId);
    }

    public Payment stateRefundAddress(Command command, String paymentId, Address address) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(
                    Access.isBuyer(command.actor(), payment) || Access.holdsLink(command.actor(), payment),
                    "the buyer");
            recipients.requireSensible(address, payment.rail(), "address");
            return IntentRules.stateRefundAddress(payment, command.actor(), address);
        });
    }

    public Payment setMetadata(Command command, String paymentId, Map<String, String> entries) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(Access.isParty(command.actor(), payment), "a party to the payment");
            return IntentRules.setMetadata(payment, entries);
        });
    }

    /** The order that this actor means by the id: the marketplace's, or else one of their own. */
    public OrderId orderFor(Actor actor, String purchaseRequestId) {
        OrderId registered = OrderId.registered(purchaseRequestId);
        boolean own = registered.isTemplateCheckout()
                || (policy.allowsUnregisteredOrders() && orders.read(registered).version() == 0);
        return own ? new OrderId(purchaseRequestId, actor.id()) : registered;
    }

    private Terms terms(Order order, Offer offer, Chain chain, Asset asset, Provider provider, Instant now) {
        Quote quote = quotes.quote(offer, chain, asset, now);
        Money expected = quote.settleAmount().plus(policy.fee().surchargeOn(quote.settleAmount()));
        Money required = expected.minus(expected.bpsRoundedDown(policy.toleranceBps()));
        String paymentId = ports.surroundings().newId();
        boolean priceVerified = order.id().privateTo() == null;
        String createdVia = provider == Provider.MANUAL
                ? "decentralized"
                : order.id().isTemplateCheckout() ? "template-checkout" : "intent";
        return new Terms(
                paymentId,
                order.buyerId().orElseThrow(),
                offer,
                priceVerified,
                createdVia,
                quote,
                policy.fee(),
                expected,
                required,
                rail(chain, provider, paymentId),
                now.plus(policy.intentLife()));
    }

    /** Nobody is told where to pay unless the money will be seen there and can be got out again. */
    private Rail rail(Chain chain, Provider provider, String paymentId) {
        Network network = chain.network();
        Tip tip = chain.tip();
        Cursor cursor = ports.keys().cursors().findOrStart(network.name(), tip);
        if (cursor.lagBehind(tip, network).compareTo(policy.maxPollerLag()) > 0) {
            throw Refusal.tryAgain(
                    "poller_lagging",
                    "Payments on " + network.name() + " are being seen late; try again soon or use another network");
        }
        Address receiver = switch (provider) {
            case SCANNER ->
                Tellers.deployed(chain, network.teller(), network.escrowWallet())
                        .depositAddress(paymentId);
            case MANUAL -> network.escrowWallet();
            case REQUEST_NETWORK, SHKEEPER ->
                throw Refusal.badInput("provider_unavailable", "provider", provider.id() + " is not available");
        };
        return new Rail(
                provider,
                Custody.ESCROW_WALLET,
                receiver,
                network.escrowWallet(),
                network.teller(),
                tip.finalized().number() + 1);
    }

    private Task enrol(OrderId order, Terms terms) {
        Task expiry = Task.expiry(order, terms);
        Watch watch = new Watch(
                terms.rail().receiver(),
                expiry.payment(),
                ports.surroundings().now(),
                terms.expiresAt().plus(policy.watchPeriod()));
        ports.keys().directory().enrol(expiry, terms.rail().hasDepositAddress() ? watch : null);
        return expiry;
    }

    /** The poller stays awake for as long as any payment has an expiry on its agenda. */
    private void dropExpiriesOfWithdrawn(Outcome<Order, OrderFact> outcome) {
        outcome.fact(PaymentFact.PaymentClosed.class)
                .filter(closed -> !closed.closure().isLapse())
                .map(closed -> outcome.state().payment(closed.paymentId()))
                .ifPresent(ports.keys().agenda()::dropExpiry);
    }
}
