package dev.holdfast.importer.rules;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.ImportFact;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Quote;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts old records in the shapes that live payments and payouts have. */
final class OldTerms {
    /** SHKeeper's addresses never run out, so an unpaid invoice is given this long from the import. */
    private static final Duration INVOICE_GRACE = Duration.ofDays(90);

    private static final String PRICE_SOURCE = "import";

    private OldTerms() {}

    static Terms of(OldRecord payIn, TargetDeployment target, Instant now) {
        Money price = payIn.amount();
        Optional<Network> network = target.reading(price.asset());
        BigDecimal tokenPrice = price.asset().isDollarToken()
                ? BigDecimal.ONE
                : payIn.offer().amount().divide(price.wholeTokens(), MathContext.DECIMAL64);
        Quote quote = new Quote(
                BigDecimal.ONE,
                PRICE_SOURCE,
                tokenPrice,
                PRICE_SOURCE,
                price.wholeTokens(),
                price,
                network.map(Network::chainId).orElse(0L),
                payIn.origin().createdAt());
        boolean stillPayable = payIn.custody() == Custody.SHKEEPER && payIn.state() == OldState.PENDING;
        return new Terms(
                payIn.id(),
                payIn.buyerId(),
                payIn.offer(),
                payIn.priceVerified(),
                payIn.createdVia(),
                quote,
                target.fee(),
                price.plus(payIn.markUp()),
                price,
                rail(payIn, target),
                stillPayable ? now.plus(INVOICE_GRACE) : payIn.dates().expiresAt());
    }

    /** The Teller cannot empty an old deposit address, so all that SHKeeper does not hold is owed by the escrow wallet. */
    static Rail rail(OldRecord payIn, TargetDeployment target) {
        Optional<Network> network = target.reading(payIn.amount().asset());
        if (payIn.custody() == Custody.ESCROW_WALLET) {
            Address wallet = network.map(Network::escrowWallet).orElse(Address.ZERO);
            Address teller = network.map(Network::teller).orElse(Address.ZERO);
            return new Rail(Provider.MANUAL, Custody.ESCROW_WALLET, wallet, wallet, teller, 0, null);
        }
        // Without its address no log can be tied to an invoice, and a burn must not pass for a transfer to it.
        boolean providerIsEvidence = network.isEmpty() || payIn.address() == null;
        Invoice invoice = new Invoice(
                requireNonNullElse(payIn.origin().providerPaymentId(), payIn.id()),
                payIn.markUp(),
                null,
                null,
                List.of(),
                providerIsEvidence,
                Map.of());
        Address receiver = requireNonNullElse(payIn.address(), Address.ZERO);
        return new Rail(Provider.SHKEEPER, Custody.SHKEEPER, receiver, Address.ZERO, Address.ZERO, 0, invoice);
    }

    static Transfer transfer(OldRecord record, Address receiver) {
        TransferId id = TransferId.wholeTransaction(
                record.amount().asset().network(), requireNonNull(record.txHash()), receiver);
        Address sender = Optional.ofNullable(record.origin().sender())
                .flatMap(Address::parse)
                .orElse(Address.ZERO);
        return new Transfer(id, sender, receiver, record.amount(), 0);
    }

    /** A payout in doubt is kept for people to see, and neither reserves nor settles anything. */
    static OrderFact payout(OldRecord payout, Terms payIn, Plan.Source source, @Nullable String doubt) {
        Plan plan = new Plan(
                payout.id(),
                payIn.paymentId(),
                requireNonNull(payout.kind()),
                payIn.rail().custody() == Custody.SHKEEPER ? Plan.Method.SHKEEPER : Plan.Method.ADMIN_WALLET,
                source,
                payout.amount(),
                payout.amount().asset().zero(),
                requireNonNullElse(payout.address(), Address.ZERO),
                null,
                null,
                null);
        Origin origin = payout.origin().judged(payout.origin().digest(), doubt);
        if (doubt != null || payout.state() != OldState.PAID) {
            Instruction.State state =
                    payout.state() == OldState.FAILED ? Instruction.State.FAILED : Instruction.State.CANCELLED;
            return new ImportFact.PayoutImported(plan, state, null, origin);
        }
        Settlement settlement = new Settlement(
                transfer(payout, plan.recipient()),
                payout.dates().completedAt(),
                payout.confirmations(),
                Address.ZERO,
                null);
        return new ImportFact.PayoutImported(plan, Instruction.State.SETTLED, settlement, origin);
    }
}
