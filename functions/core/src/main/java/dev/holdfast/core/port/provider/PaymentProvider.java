package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Route;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One rail. A method that needs the provider's API throws a {@link Refusal} when that is down, and never makes an answer
 * up. The defaults describe a rail on which the chain alone says what happened.
 */
public interface PaymentProvider {
    Provider id();

    /** False if it has no credentials, or is only our own way of reading the chain. */
    default boolean hasApi() {
        return false;
    }

    /** The asset that a buyer means, refused if this rail cannot carry it. No API is called. */
    Asset assetOf(String network, String token);

    /** Dollars per whole token, if the provider has a price of its own. */
    default Optional<BigDecimal> priceOf(Asset asset) {
        return Optional.empty();
    }

    /** Says where and how much to pay. Asking again with the same payment id is safe. */
    PayIn createPayInIntent(PayIn.Order order);

    /** The same, together with a page of the provider's on which to pay; empty if it has none for this asset. */
    default Optional<PayIn> createHostedPaymentLink(PayIn.Order order) {
        return Optional.empty();
    }

    default PayInStatus getPayInStatus(Payment payment) {
        return new PayInStatus(true, false, Map.of(), List.of());
    }

    /** The status of the invoice that was made under this id. */
    default PayInStatus getInvoiceStatus(String externalId) {
        return PayInStatus.UNKNOWN;
    }

    /** Every transfer that the provider knows for a payment, where its status names only the last. */
    default List<PayInStatus.Report> searchProviderPayments(Payment payment) {
        return List.of();
    }

    /** How long after its first confirmation a deposit counts as deep, if the provider never says that it is. */
    default Duration confirmationTime(String network) {
        return Duration.ofMinutes(30);
    }

    /** Reads a body whose signature has been verified. It does not throw. */
    default Notice handleProviderWebhook(byte[] body) {
        return new Notice.Noise("", null, id().id() + " sends no webhooks");
    }

    /** The transfers in a receipt that went through the provider's own contract. */
    default List<ReferencedTransfer> referencesIn(Network network, Receipt receipt) {
        return List.of();
    }

    /** Empty if the payout needs nothing prepared with the provider. No money moves. */
    default Optional<Route> createReleaseInstruction(PayoutOrder order) {
        return Optional.empty();
    }

    /** To a rail, a refund is a payout like any other. */
    default Optional<Route> createRefundInstruction(PayoutOrder order) {
        return createReleaseInstruction(order);
    }

    /** Checked calls that pay several routed instructions at once. No money moves. */
    default List<Call> createBatch(List<Instruction> instructions) {
        throw Refusal.conflict("not_batchable", id().id() + " has no batch contract");
    }

    /** Has a custodian pay instructions in one asset. This moves money each time it is called, and does not throw. */
    default Dispatch send(List<Instruction> instructions) {
        return new Dispatch.Refused(id().id() + " holds no money");
    }

    default PayoutStatus getPayoutStatus(Instruction instruction) {
        return new PayoutStatus.Pending();
    }

    /** What a custodian says that it can spend; empty if it cannot tell right now. */
    default Optional<Money> balanceOf(Asset asset) {
        return Optional.empty();
    }

    /** Whether money on a network that only this provider carries can be sent to the address. */
    default boolean canPay(String network, Address address) {
        return false;
    }

    default boolean knowsNetwork(String network) {
        return false;
    }
}
