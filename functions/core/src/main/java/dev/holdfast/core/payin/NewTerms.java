package dev.holdfast.core.payin;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.keys.Watch;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Invoice;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Quote;
import dev.holdfast.core.order.Rail;
import dev.holdfast.core.order.Terms;
import dev.holdfast.core.pricing.Quotes;
import dev.holdfast.core.provider.PayIn;
import dev.holdfast.core.provider.PaymentProvider;
import java.time.Instant;
import java.util.Optional;

/** Prices a new payment and has its rail say where to pay. */
final class NewTerms {
    private final Ports ports;
    private final Policy.PayIn policy;
    private final Quotes quotes;

    NewTerms(Ports ports, Policy policy) {
        this.ports = ports;
        this.policy = policy.payIn();
        this.quotes = new Quotes(ports.chains(), policy.pricing());
    }

    /** What the buyer has settled on. */
    record Choice(Offer offer, Asset asset, Provider provider, String createdVia) {}

    /** Lists the payment everywhere that it will be looked for, before anybody can be told of it. */
    Terms make(Order order, Choice choice, String paymentId, String apiUrl, Instant now) {
        ports.providers().requireInService(choice.provider(), now);
        PaymentProvider provider = ports.providers().get(choice.provider());
        Optional<Chain> chain = ports.chains().reading(choice.asset());
        long firstBlock = chain.map(this::firstBlock).orElse(0L);
        Quote quote = chain.map(readable -> quotes.quote(choice.offer(), readable, choice.asset(), now))
                .orElseGet(() -> quotes.atProvidersPrice(choice.offer(), choice.asset(), provider, now));

        Money due = quote.settleAmount().plus(policy.fee().surchargeOn(quote.settleAmount()));
        PayIn.Order asked = new PayIn.Order(paymentId, due, chain.isPresent(), apiUrl);
        PayIn payIn = provider.createHostedPaymentLink(asked).orElseGet(() -> provider.createPayInIntent(asked));
        Money expected = Optional.ofNullable(payIn.invoice())
                .map(Invoice::markUp)
                .map(due::plus)
                .orElse(due);
        Optional<Network> ours = chain.map(Chain::network).filter(network -> payIn.custody() == Custody.ESCROW_WALLET);
        Rail rail = new Rail(
                choice.provider(),
                payIn.custody(),
                payIn.receiver(),
                ours.map(Network::escrowWallet).orElse(Address.ZERO),
                ours.map(Network::teller).orElse(Address.ZERO),
                firstBlock,
                payIn.invoice());

        Terms terms = new Terms(
                paymentId,
                order.buyerId().orElseThrow(),
                choice.offer(),
                order.id().privateTo() == null,
                choice.createdVia(),
                quote,
                policy.fee(),
                expected,
                expected.minus(expected.bpsRoundedDown(policy.toleranceBps())),
                rail,
                now.plus(policy.intentLife()));
        enrol(order.id(), terms);
        return terms;
    }

    /** Nobody is told where to pay on a chain where their money would not be seen in time. */
    private long firstBlock(Chain chain) {
        Network network = chain.network();
        Tip tip = chain.tip();
        Cursor cursor = ports.keys().cursors().findOrStart(network.name(), tip);
        if (cursor.lagBehind(tip, network).compareTo(policy.maxPollerLag()) > 0) {
            throw Refusal.tryAgain(
                    "poller_lagging",
                    "Payments on " + network.name() + " are being seen late; try again soon or use another network");
        }
        return tip.finalized().number() + 1;
    }

    private void enrol(OrderId order, Terms terms) {
        Rail rail = terms.rail();
        Instant now = ports.surroundings().now();
        Directory directory = ports.keys().directory();
        PaymentRef payment = new PaymentRef(order, terms.paymentId());
        Invoice invoice = rail.invoice();
        if (invoice != null) {
            directory.alias(Alias.ofProviderId(rail.provider(), invoice.id()), payment);
            if (invoice.reference() != null) directory.alias(Alias.ofReference(invoice.reference()), payment);
            Task reconcile = Task.reconcile(payment, rail.provider(), now);
            if (invoice.providerIsEvidence()) {
                directory.enrol(reconcile, null);
                return;
            }
            ports.keys().agenda().add(reconcile);
        }
        Watch watch = new Watch(rail.receiver(), payment, now, terms.expiresAt().plus(policy.watchPeriod()));
        directory.enrol(Task.expiry(order, terms), rail.hasOwnAddress() ? watch : null);
    }
}
