package dev.holdfast.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.PaymentUri;
import dev.holdfast.evm.Transactions;
import dev.holdfast.evm.UnsignedTransaction;
import java.util.List;
import java.util.Optional;

/** How a buyer may send what is due. A way that could lose their money is left out, not flagged. */
final class WaysToPay {
    private WaysToPay() {}

    /** {@code network} is empty where only a provider reads the chain. */
    static ObjectNode of(Payment payment, Money due, Optional<Network> network) {
        Rail rail = payment.rail();
        if (rail.hasOwnAddress()) return byTransfer(rail.receiver(), due, network);
        // The receiver is the shared escrow wallet, where a plain transfer could be anybody's. The provider's own
        // ways name the payment, but ask for the whole amount.
        Invoice invoice = rail.invoice();
        if (invoice == null || !due.equals(payment.terms().expected())) return none();
        ObjectNode ways = none().put("hostedUrl", invoice.details().get("securePaymentUrl"))
                .put("feeOnTop", invoice.details().get("feeOnTop"));
        network.ifPresent(known -> ways.set(
                "transactions", Json.array(invoice.calls().stream().map(call -> call(known, call.to(), call.data())))));
        return ways;
    }

    private static ObjectNode byTransfer(Address receiver, Money due, Optional<Network> network) {
        String address = Addresses.checksummed(receiver);
        ObjectNode ways = none().put("address", address).set("addressQr", QrCode.of(address));
        network.ifPresent(known -> {
            String uri = PaymentUri.of(known, receiver, due);
            ways.put("uri", uri).set("uriQr", QrCode.of(uri));
            UnsignedTransaction transfer = Transactions.plainTransfer(known, Address.ZERO, receiver, due);
            ways.putArray("transactions").add(call(known, transfer.to(), transfer.data()));
        });
        return ways;
    }

    private static ObjectNode none() {
        ObjectNode ways = Json.object();
        List.of("address", "addressQr", "uri", "uriQr", "hostedUrl", "feeOnTop").forEach(ways::putNull);
        ways.putArray("transactions");
        return ways;
    }

    private static ObjectNode call(Network network, Address to, String data) {
        return Json.object()
                .put("chainId", network.chainId())
                .put("to", Addresses.checksummed(to))
                .put("data", data)
                .put("value", "0x0");
    }
}
