package dev.holdfast.core.payin;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Outcome;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.money.Asset;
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
import dev.holdfast.core.order.Terms;
import dev.holdfast.core.pricing.Quotes;
import dev.holdfast.core.safety.Recipients;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Registers orders, and opens, edits and cancels their payments. */
public final class Intents {
    private final Ports ports;
    private final Policy.PayIn policy;
    private final Orders orders;
    private final Quotes quotes;
    private final Recipients recipients;
    private final NewTerms newTerms;
    private final InvoiceTurns invoiceTurns;

    public Intents(Ports ports, Policy policy) {
        this.ports = ports;
        this.policy = policy.payIn();
        this.orders = new Orders(ports);
        this.quotes = new Quotes(ports.chains(), policy.pricing());
        this.recipients = new Recipients(ports);
        this.newTerms = new NewTerms(ports, policy);
        this.invoiceTurns = new InvoiceTurns(ports);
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
        if (wish.currency() != null) quotes.requirePayable(wish.currency(), "currency");
        OrderId id = orderFor(buyer, wish.purchaseRequestId());
        String via = wish.provider() == Provider.MANUAL
                ? "decentralized"
                : id.isTemplateCheckout() ? "template-checkout" : "intent";
        return open(command, id, buyer, wish, via);
    }

    /** Staff open a direct payment on a buyer's behalf, registering its offer if that is new. */
    public Payment record(Command command, String buyerId, Offer offer, Wish wish) {
        command.actor().require(Actor.Role.SERVICE, Actor.Role.ADMIN);
        quotes.requirePayable(offer.currency(), "amount.currency");
        ports.chains().asset(wish.network(), wish.token()).exactly(offer.amount(), "amount.amount");
        OrderId registered = OrderId.registered(wish.purchaseRequestId());
        OrderId id = registered.isTemplateCheckout() ? new OrderId(wish.purchaseRequestId(), buyerId) : registered;
        if (id.privateTo() == null)
            orders.change(id, command.withoutKey(), (order, now) -> IntentRules.addOffer(order, buyerId, offer));
        return open(command, id, new Actor(buyerId, Actor.Role.USER), wish, "manual");
    }

    private Payment open(Command command, OrderId id, Actor buyer, Wish wish, String via) {

        List<Terms> made = new ArrayList<>();
        Outcome<Order, OrderFact> outcome = invoiceTurns.take(turn -> orders.change(id, command, (order, now) -> {
            if (!Access.isBuyer(buyer, order)) {
                throw Access.maySee(buyer, order)
                        ? Refusal.forbidden("forbidden", "Only the buyer may pay an order")
                        : Refusal.notFound("order");
            }
            NewTerms.Choice asBefore = choose(order, wish, providerInUse(order, wish), via, now);
            Optional<Payment> existing =
                    IntentRules.existingPayment(order, asBefore.offer(), asBefore.asset(), asBefore.provider(), now);
            if (existing.isPresent()) {
                Address address = wish.refundAddress();
                return address == null
                        ? Decision.nothing()
                        : IntentRules.stateRefundAddress(existing.get(), buyer, address);
            }
            IntentRules.requireSmall(wish.metadata());
            NewTerms.Choice choice =
                    wish.provider() == null ? choose(order, wish, Optional.empty(), via, now) : asBefore;
            Function<String, Terms> makeFor = paymentId -> newTerms.make(order, choice, paymentId, wish.apiUrl(), now);
            Terms terms = ports.providers().get(choice.provider()).hasApi()
                    ? turn.terms(order, choice, makeFor)
                    : makeFor.apply(ports.surroundings().newId());
            made.add(terms);
            return IntentRules.open(order, terms, wish, now);
        }));

        Order order = outcome.state();
        made.stream()
                .filter(terms -> order.findPayment(terms.paymentId()).isEmpty())
                .forEach(terms -> ports.keys().agenda().remove(Task.expiry(id, terms)));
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
            recipients.requireSensible(address, payment, "address");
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

    /** A buyer who names no provider stays on the rail that they started on, whatever the settings have become. */
    private static Optional<Provider> providerInUse(Order order, Wish wish) {
        return Optional.ofNullable(wish.provider())
                .or(() -> order.openPayment()
                        .filter(payment -> !payment.rail().isDirect()
                                && payment.asset().network().equalsIgnoreCase(wish.network())
                                && payment.asset().token().equalsIgnoreCase(wish.token()))
                        .map(payment -> payment.rail().provider()));
    }

    private NewTerms.Choice choose(Order order, Wish wish, Optional<Provider> given, String via, Instant now) {
        Provider provider = given.orElseGet(
                () -> ports.providers().chooseFor(order.buyerId().orElseThrow(), wish.network(), wish.token(), now));
        Asset asset = ports.providers().get(provider).assetOf(wish.network(), wish.token());
        if (wish.amount() != null) asset.exactly(wish.amount(), "amount");
        if (wish.refundAddress() != null)
            recipients.requireSensible(wish.refundAddress(), asset.network(), "refundAddress");
        return new NewTerms.Choice(IntentRules.chosenOffer(order, wish, asset), asset, provider, via);
    }

    /** The poller stays awake for as long as any payment has an expiry on its agenda. */
    private void dropExpiriesOfWithdrawn(Outcome<Order, OrderFact> outcome) {
        outcome.fact(PaymentFact.PaymentClosed.class)
                .filter(closed -> !closed.closure().isLapse())
                .map(closed -> outcome.state().payment(closed.paymentId()))
                .ifPresent(ports.keys().agenda()::dropExpiry);
    }
}
