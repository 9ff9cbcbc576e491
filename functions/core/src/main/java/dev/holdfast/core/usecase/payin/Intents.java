package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.PaymentFact.PaymentOpened;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.payin.IntentEvidence;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.payin.IntentRules;
import dev.holdfast.core.domain.payin.PaymentEdits;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.address.Recipients;
import dev.holdfast.core.usecase.custody.CustodyMoves;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.pricing.Quotes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Registers orders, and opens, edits and cancels their payments. */
public record Intents(
        Orders orders,
        Providers providers,
        Quotes quotes,
        Recipients recipients,
        PaymentSetup setup,
        CustodyMoves custodyMoves,
        InvoiceLeases invoiceLeases,
        TaskQueue tasks,
        Policy.PayIn policy) {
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
        Outcome<Order, OrderFact> outcome = orders.changeInSteps(
                id,
                command,
                (order, now) -> {
                    IntentRules.requireImpartial(order, command.actor(), buyerId, offers);
                    return IntentRules.register(order, buyerId, offers);
                },
                (order, now) -> IntentRules.closeOutdated(order));
        dropExpiriesOfWithdrawn(outcome);
        return outcome.state();
    }

    /** Returns the payment that answers the request: a new one, or the one that an earlier call made. */
    public Payment create(Command command, IntentRequest request) {
        Actor buyer = command.actor();
        if (buyer.role() == Actor.Role.LINK) throw Refusal.notFound("order");
        if (request.currency() != null) quotes.requirePayable(request.currency(), "currency");
        OrderId id = orderFor(buyer, request.purchaseRequestId());
        String via = request.provider() == Provider.MANUAL
                ? "decentralized"
                : id.isTemplateCheckout() ? "template-checkout" : "intent";
        return open(command, id, buyer, request, via);
    }

    /** Staff open a direct payment on a buyer's behalf, registering its offer if that is new. */
    public Payment record(Command command, String buyerId, Offer offer, IntentRequest request) {
        command.actor().require(Actor.Role.SERVICE, Actor.Role.ADMIN);
        quotes.requirePayable(offer.currency(), "amount.currency");
        providers
                .get(Provider.MANUAL)
                .assetOf(request.network(), request.token())
                .exactly(offer.amount(), "amount.amount");
        OrderId registered = OrderId.registered(request.purchaseRequestId());
        OrderId id = registered.isTemplateCheckout() ? new OrderId(request.purchaseRequestId(), buyerId) : registered;
        orders.change(id, command.withoutKey(), (order, now) -> {
            IntentRules.requireImpartial(order, command.actor(), buyerId, List.of(offer));
            return id.privateTo() == null ? IntentRules.addOffer(order, buyerId, offer) : Decision.nothing();
        });
        return open(command, id, new Actor(buyerId, Actor.Role.USER), request, "manual");
    }

    private Payment open(Command command, OrderId id, Actor buyer, IntentRequest request, String via) {

        custodyMoves.closeCheckoutIfLost(id);
        List<Terms> made = new ArrayList<>();
        Outcome<Order, OrderFact> outcome =
                invoiceLeases.take(turn -> orders.changeOnEvidence(id, command, (order, now) -> {
                    IntentEvidence evidence = gather(order, buyer, request, via, turn, now);
                    if (evidence.terms() != null) made.add(evidence.terms());
                    return List.of((current, at) -> IntentRules.open(current, buyer, request, evidence, at));
                }));

        Order order = outcome.state();
        made.stream()
                .filter(terms -> order.findPayment(terms.paymentId()).isEmpty())
                .forEach(terms -> tasks.remove(Task.expiry(id, terms)));
        dropExpiriesOfWithdrawn(outcome);
        Payment answer = outcome.fact(PaymentOpened.class)
                .map(opened -> order.payment(opened.paymentId()))
                .or(order::fundedPayment)
                .or(order::openPayment)
                .orElseThrow();
        if (command.idempotency() != null) custodyMoves.requireWalletInUse(answer);
        return answer;
    }

    /** Sets a new payment up only if none that exists answers the request. */
    private IntentEvidence gather(
            Order order, Actor buyer, IntentRequest request, String via, InvoiceLeases.Turn turn, Instant now) {
        IntentRules.requireBuyer(order, buyer);
        PaymentSetup.Choice asBefore = choose(order, request, IntentRules.providerInUse(order, request), via, now);
        Terms terms = null;
        if (IntentRules.existingPayment(order, asBefore.offer(), asBefore.asset(), asBefore.provider(), now)
                .isEmpty()) {
            PaymentEdits.requireSmall(request.metadata());
            PaymentSetup.Choice choice =
                    request.provider() == null ? choose(order, request, Optional.empty(), via, now) : asBefore;
            terms = setup.make(order, choice, turn, request.apiUrl(), now);
        }
        return new IntentEvidence(order.payments().size(), asBefore.provider(), asBefore.asset(), terms);
    }

    public Payment cancel(Command command, String paymentId) {
        Outcome<Order, OrderFact> outcome =
                orders.changePaymentOnEvidence(paymentId, command, (order, payment, now) -> {
                    if (!Access.isBuyer(command.actor(), payment)) {
                        Access.require(command.actor().isAdmin(), "the buyer or an admin");
                        Access.requireImpartial(command.actor(), payment);
                    }
                    return (latest, current, at) -> IntentRules.cancel(current);
                });
        dropExpiriesOfWithdrawn(outcome);
        return outcome.state().payment(paymentId);
    }

    public Payment setMetadata(Command command, String paymentId, Map<String, String> entries) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(Access.isParty(command.actor(), payment), "a party to the payment");
            return PaymentEdits.setMetadata(payment, command.actor(), entries);
        });
    }

    /** The order that this actor means by the id: the marketplace's, or else one of their own. */
    public OrderId orderFor(Actor actor, String purchaseRequestId) {
        OrderId registered = OrderId.registered(purchaseRequestId);
        boolean own = registered.isTemplateCheckout()
                || (policy.allowsUnregisteredOrders() && orders.read(registered).version() == 0);
        return own ? new OrderId(purchaseRequestId, actor.id()) : registered;
    }

    private PaymentSetup.Choice choose(
            Order order, IntentRequest request, Optional<Provider> given, String via, Instant now) {
        Provider provider = given.orElseGet(
                () -> providers.chooseFor(order.buyerId().orElseThrow(), request.network(), request.token(), now));
        Asset asset = providers.get(provider).assetOf(request.network(), request.token());
        if (request.amount() != null) asset.exactly(request.amount(), "amount");
        if (request.refundAddress() != null)
            recipients.requireSensible(request.refundAddress(), asset.network(), "refundAddress");
        return new PaymentSetup.Choice(IntentRules.chosenOffer(order, request, asset), asset, provider, via);
    }

    /** The poller stays awake for as long as any payment has an expiry in its queue. */
    private void dropExpiriesOfWithdrawn(Outcome<Order, OrderFact> outcome) {
        outcome.fact(PaymentFact.PaymentClosed.class)
                .filter(closed -> !closed.closure().isLapse())
                .map(closed -> outcome.state().payment(closed.paymentId()))
                .ifPresent(tasks::dropExpiry);
    }
}
