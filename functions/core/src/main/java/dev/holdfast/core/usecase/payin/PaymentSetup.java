package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Quote;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.usecase.custody.Registrations;
import dev.holdfast.core.usecase.journal.Ids;
import dev.holdfast.core.usecase.pricing.Quotes;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Prices a new payment and has its rail say where to pay. */
public record PaymentSetup(
        Chains chains,
        Providers providers,
        Quotes quotes,
        Registrations registrations,
        Directory directory,
        TaskQueue tasks,
        Cursors cursors,
        InstantSource clock,
        RandomGenerator random,
        Policy.PayIn policy) {
    /** What the buyer has settled on. */
    record Choice(Offer offer, Asset asset, Provider provider, String createdVia) {}

    /** Lists the payment everywhere that it will be looked for, before anybody can be told of it. */
    Terms make(Order order, Choice choice, InvoiceLeases.Turn turn, String apiUrl, Instant now) {
        PaymentProvider provider = providers.get(choice.provider());
        String paymentId = provider.hasApi() ? turn.nextPaymentId(order) : Ids.next(random);
        providers.requireInService(choice.provider(), now);
        Optional<Chain> chain = chains.reading(choice.asset());
        chain.ifPresent(ours -> Registrations.requireOffered(ours.network(), choice.asset(), choice.provider()));
        long firstBlock = chain.map(this::firstBlock).orElse(0L);
        chain.ifPresent(ours -> registrations.beginUse(ours, choice.asset(), choice.provider()));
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
        register(order.id(), terms);
        return terms;
    }

    /** Nobody is told where to pay on a chain where their money would not be seen in time. */
    private long firstBlock(Chain chain) {
        Network network = chain.network();
        Tip tip = chain.tip();
        Cursor cursor = cursors.findOrStart(network.name(), tip);
        if (cursor.lagBehind(tip, network).compareTo(policy.maxPollerLag()) > 0) {
            throw Refusal.tryAgain(
                    "poller_lagging",
                    "Payments on " + network.name() + " are being seen late; try again soon or use another network");
        }
        return tip.finalized().number() + 1;
    }

    private void register(OrderId order, Terms terms) {
        Rail rail = terms.rail();
        Instant now = clock.instant();

        PaymentRef payment = new PaymentRef(order, terms.paymentId());
        Invoice invoice = rail.invoice();
        if (invoice != null) {
            directory.alias(Alias.ofProviderId(rail.provider(), invoice.id()), payment);
            if (invoice.reference() != null) directory.alias(Alias.ofReference(invoice.reference()), payment);
            Task reconcile = Task.reconcile(payment, rail.provider(), now);
            if (invoice.providerIsEvidence()) {
                directory.register(reconcile, null);
                return;
            }
            tasks.add(reconcile);
        }
        Watch watch = new Watch(rail.receiver(), payment, now, terms.expiresAt().plus(policy.watchPeriod()));
        directory.register(Task.expiry(order, terms), rail.hasOwnAddress() ? watch : null);
    }
}
