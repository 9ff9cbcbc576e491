package dev.holdfast.api.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Audience.Detail;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Quote;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.order.Sighting;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.evm.Addresses;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Payments as the marketplace knows them. Payouts are listed in the same shape. */
public final class PaymentJson {
    private PaymentJson() {}

    public static ObjectNode of(Payment payment, Actor viewer) {
        Audience audience = Audience.of(viewer, payment);
        Terms terms = payment.terms();
        PaymentState state = payment.state();
        ObjectNode json = common(payment.id(), payment, terms.expected())
                .put("provider", payment.rail().provider().id())
                .put("direction", "in")
                .put("status", Json.name(state.status()))
                .put("escrowState", Json.name(state.escrowState()))
                .put("providerPaymentId", payment.providerPaymentId())
                .put("refundAddress", Json.address(payment.refundAddress()))
                .put("notes", notes(payment.origin(), payment.notes().values().stream(), audience))
                .put("createdAt", Json.time(payment.opened().at()))
                .put("processedAt", Json.time(payment.firstSeenAt()))
                .put("completedAt", Json.time(payment.fundedAt()))
                .put("shippedAt", Json.time(payment.shippedAt()))
                .put("deliveryAssumedAt", Json.time(payment.deliveryAssumedAt()))
                .put("updatedAt", Json.time(payment.updated().at()))
                .put("expiresAt", Json.time(terms.expiresAt()));
        json.set("refundAddresses", refundAddresses(payment));
        json.set("blockchain", blockchain(payment));
        json.set("transfers", Json.array(payment.arrivals().stream().map(PaymentJson::transfer)));
        json.set("quote", quote(terms));
        json.set("metadata", MetadataJson.of(payment, audience));
        json.set(
                "dispute",
                payment.dispute()
                        .filter(dispute -> audience.sees(Detail.REMARKS))
                        .map(dispute -> Json.object()
                                .put("reason", dispute.reason())
                                .put("openedBy", dispute.opened().actor().id())
                                .put("openedAt", Json.time(dispute.opened().at())))
                        .orElse(null));
        payment.origin().ifPresent(origin -> OriginJson.show(origin, json));
        return json;
    }

    public static ObjectNode of(Instruction instruction, Actor viewer) {
        Audience audience = Audience.of(viewer, instruction.payment());
        Plan plan = instruction.plan();
        Payment payment = instruction.payment();
        Optional<Settlement> settlement = instruction.settlement();
        ObjectNode json = common(instruction.id(), payment, plan.netAmount())
                .put(
                        "provider",
                        plan.method() == Plan.Method.TELLER
                                ? Provider.SCANNER.id()
                                : plan.method().id())
                .put("direction", plan.kind() == Plan.Kind.REFUND ? "refund" : "out")
                .put("status", Json.name(instruction.status()))
                .put("escrowState", Json.name(payment.state().escrowState()))
                .put("providerPaymentId", instruction.providerPaymentId())
                .put("notes", notes(instruction.origin(), Stream.ofNullable(plan.reason()), audience))
                .put("createdAt", Json.time(instruction.created().at()))
                .put("processedAt", Json.time(settlement.map(Settlement::minedAt)))
                .put(
                        "completedAt",
                        Json.time(settlement.map(
                                settled -> instruction.lastStep().stamp().at())))
                .put("updatedAt", Json.time(instruction.lastStep().stamp().at()))
                .put("expiresAt", Json.time(instruction.signingTerms().map(SigningTerms::deadline)));
        json.set(
                "blockchain",
                chainOf(plan.asset(), plan.recipient())
                        .put(
                                "transactionHash",
                                instruction.txHash().map(TxHash::value).orElse(null))
                        .put("sender", Json.address(Optional.of(instruction.shownSender())))
                        .put(
                                "confirmations",
                                settlement.map(Settlement::confirmations).orElse(0L))
                        .put("confirmedAt", Json.time(settlement.map(Settlement::minedAt))));
        json.set(
                "transfers",
                Json.array(settlement.stream().map(settled -> transfer(settled.transfer(), settled.minedAt()))));
        json.putNull("quote").set("metadata", MetadataJson.of(instruction, audience));
        instruction.origin().ifPresent(origin -> OriginJson.show(origin, json));
        return json;
    }

    /** Of the transfer that is being shown, else of the one that counts most. */
    public static long confirmations(Payment payment) {
        return payment.sighting()
                .map(Sighting::confirmations)
                .or(() -> payment.mainArrival().map(Arrival::confirmations))
                .orElse(0L);
    }

    /** Those for networks other than the payment's own. */
    public static ArrayNode refundAddresses(Payment payment) {
        return Json.array(payment.refundAddresses().byNetwork().entrySet().stream()
                .map(stated -> Json.object()
                        .put("network", stated.getKey())
                        .put("address", Addresses.checksummed(stated.getValue().address()))));
    }

    /** The only amount that is a JSON number, written exactly. */
    public static ObjectNode amount(Money amount) {
        return Json.object()
                .<ObjectNode>set("amount", Json.verbatim(amount.plain()))
                .put("currency", amount.asset().token());
    }

    public static ObjectNode transfer(Transfer transfer) {
        Optional<Transfer> log =
                Optional.of(transfer).filter(found -> !found.id().isReported());
        return Json.object()
                .put("network", transfer.id().network())
                .put("token", transfer.amount().asset().token())
                .put("transactionHash", transfer.id().txHash().value())
                .put(
                        "evidence",
                        log.isPresent()
                                ? "chain"
                                : transfer.id().isWholeTransaction() ? OriginJson.EVIDENCE : "provider")
                .put("logIndex", log.map(found -> found.id().logIndex()).orElse(null))
                .put("blockNumber", log.map(Transfer::blockNumber).orElse(null))
                .put("sender", Json.address(Optional.of(transfer.from())))
                .put("receiver", Addresses.checksummed(transfer.to()))
                .put("amount", transfer.amount().plain());
    }

    private static ObjectNode common(String id, Payment payment, Money amount) {
        Terms terms = payment.terms();
        return Json.object()
                .put("id", id)
                .put("_id", id)
                .put("paymentRef", Payment.referenceOf(id))
                .put("purchaseRequestId", payment.orderId().purchaseRequestId())
                .put("sellerOfferId", terms.offer().sellerOfferId())
                .put("buyerId", terms.buyerId())
                .put("sellerId", terms.offer().sellerId())
                .set("amount", amount(amount));
    }

    /** One a line, after those of the record that was imported. */
    private static @Nullable String notes(Optional<Origin> origin, Stream<String> own, Audience audience) {
        List<String> notes =
                Stream.concat(origin.map(Origin::notes).stream(), own).toList();
        return notes.isEmpty() || !audience.sees(Detail.REMARKS) ? null : String.join("\n", notes);
    }

    private static ObjectNode blockchain(Payment payment) {
        Optional<Arrival> arrival =
                payment.mainArrival().filter(shown -> payment.sighting().isEmpty());
        return chainOf(payment.asset(), payment.rail().receiver())
                .put("transactionHash", payment.shownTxHash().map(TxHash::value).orElse(null))
                .put("sender", Json.address(payment.shownSender()))
                .put("confirmations", confirmations(payment))
                .put("confirmedAt", Json.time(arrival.map(Arrival::minedAt)));
    }

    private static ObjectNode chainOf(Asset asset, Address receiver) {
        return Json.object()
                .put("network", asset.network())
                .put("blockchain", asset.network())
                .put("token", asset.token())
                .put("receiver", Addresses.checksummed(receiver));
    }

    private static ObjectNode transfer(Arrival arrival) {
        return transfer(arrival.transfer(), arrival.minedAt())
                .put("blockerReason", arrival.safety().blockerReason());
    }

    private static ObjectNode transfer(Transfer transfer, Instant minedAt) {
        return transfer(transfer).put("minedAt", Json.time(minedAt));
    }

    private static ObjectNode quote(Terms terms) {
        Quote quote = terms.quote();
        BigDecimal invoiceUsd = terms.offer().amount().multiply(quote.fxRate());
        return Json.object()
                .put("quoteId", terms.paymentId())
                .put("pricingCurrency", terms.offer().currency())
                .put("offerAmount", terms.offer().amount().toPlainString())
                .put("fxRate", quote.fxRate().toPlainString())
                .put("fxSource", quote.fxSource())
                .put("invoiceUSD", Decimals.trimmed(invoiceUsd).toPlainString())
                .put("tokenPriceUsd", quote.tokenPriceUsd().toPlainString())
                .put("depegSource", quote.depegSource())
                .put("rawSettleAmount", quote.rawSettleAmount().toPlainString())
                .put("settleAmount", quote.settleAmount().plain())
                .put("roundingBps", bpsAbove(quote.settleAmount().wholeTokens(), quote.rawSettleAmount()))
                .put("depegAdjustmentBps", bpsAbove(BigDecimal.ONE, quote.tokenPriceUsd()))
                .put("token", terms.asset().token())
                .put("chainId", quote.chainId() == 0 ? null : quote.chainId())
                .put("fetchedAt", Json.time(quote.fetchedAt()))
                .put("expiresAt", Json.time(terms.expiresAt()));
    }

    private static long bpsAbove(BigDecimal value, BigDecimal base) {
        return value.subtract(base)
                .movePointRight(4)
                .divide(base, 0, RoundingMode.HALF_UP)
                .longValueExact();
    }
}
