package dev.holdfast.sandbox.providers.shkeeper;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Provider;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.providers.Router;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import dev.holdfast.sandbox.providers.WebhookProtocol;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.sandbox.providers.shkeeper.Invoices.Invoice;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.servers.Abi;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The SHKeeper simulator, and the controls that only it has. */
public final class Shkeeper implements Provider {
    public record Credentials(String apiKey, String username, String password) {}

    private final Invoices invoices;
    private final Wallet wallet;
    private final Payouts payouts;
    private final Callbacks callbacks;
    private final WebhookSender sender;
    private final Router api;

    public Shkeeper(SimulatorContext context, Credentials credentials, Switches switches, WebhookSender sender) {
        this.sender = sender;
        invoices = new Invoices(context, switches, sender);
        wallet = new Wallet(context, invoices, switches);
        payouts = new Payouts(context, wallet, switches, sender);
        callbacks = new Callbacks(credentials.apiKey(), invoices, switches, context.clock());
        api = new Api(credentials, invoices, wallet, payouts).routes();
    }

    @Override
    public Router api() {
        return api;
    }

    @Override
    public Reply unknownRoute() {
        return Reply.html(404, "<h1>Not Found</h1>");
    }

    @Override
    public WebhookProtocol webhookProtocol() {
        return callbacks;
    }

    @Override
    public void observe() {
        invoices.observe();
        payouts.observe();
    }

    @Override
    public void addControls(Router controls) {
        controls.control(
                "POST",
                "deposit",
                call -> Map.of("txid", deposit(call.text("address"), call.text("crypto"), call.amount())));
        controls.control("POST", "unconfirmed", this::announce);
        controls.control("POST", "fund", this::fund);
        controls.control("GET", "wallet", call -> Map.of("address", Wallet.ADDRESS));
        controls.control("GET", "payouts", call -> payouts.sent());
        controls.control("GET", "invoices", call -> {
            observe();
            return invoices.all().stream().map(this::describe).toList();
        });
    }

    public List<String> cryptos() {
        return Stream.of(Crypto.values()).map(Crypto::toString).toList();
    }

    /**
     * Pays to an invoice's address and returns the transaction's id.
     *
     * @param cryptoName empty for the coin that the address was issued for
     * @param amount by default what is left to pay
     */
    public String deposit(String typedAddress, String cryptoName, Optional<BigDecimal> amount) {
        observe();
        String address = spelt(typedAddress);
        Invoice invoice = invoiceAt(address);
        Crypto issuedFor = invoice.addresses().entrySet().stream()
                .filter(entry -> entry.getValue().equals(address))
                .findFirst()
                .orElseThrow()
                .getKey();
        Crypto crypto = cryptoName.isEmpty() ? issuedFor : crypto(cryptoName);
        if (crypto != issuedFor
                && (crypto.preset().isEmpty() || issuedFor.preset().isEmpty()))
            throw Rejected.input(crypto + " cannot be sent to an address for " + issuedFor);
        BigDecimal sum = amount.orElseGet(() -> invoice.amountCrypto().subtract(invoices.balanceCrypto(invoice)));
        if (sum.signum() <= 0) throw Rejected.input("The invoice is paid. Give an amount to pay more.");
        if (crypto.preset().isPresent()) return wallet.payAsBuyer(crypto, address, sum);
        String txid = crypto.newTxid();
        invoices.credit(invoice, crypto, txid, address, sum);
        return txid;
    }

    /** A callback that is properly signed, belongs to no invoice, and credits nothing. */
    public WebhookDelivery testDelivery(String url) {
        String body = Callbacks.unconfirmedBody(
                "callback-test", Crypto.BNB_USDT, Crypto.BNB_USDT.newAddress(), BigDecimal.ONE);
        return new WebhookDelivery(
                "test", Callbacks.UNCONFIRMED, "callback-test", url, body, WebhookDelivery.State.PENDING, 0, List.of());
    }

    private Map<String, String> announce(Call call) {
        Invoice invoice = invoiceAt(spelt(call.text("address")));
        String body = Callbacks.unconfirmedBody(
                invoice.externalId(),
                invoice.crypto(),
                invoice.address(),
                call.amount().orElse(invoice.amountCrypto()));
        return Map.of("id", sender.post(Callbacks.UNCONFIRMED, invoice.externalId(), invoice.callbackUrl(), body));
    }

    private Map<String, String> fund(Call call) {
        Crypto crypto = crypto(call.text("crypto"));
        wallet.fund(crypto, call.amount().orElseThrow(() -> Rejected.input("amount is missing")));
        return Map.of("crypto", crypto.wireName);
    }

    private JsonNode describe(Invoice invoice) {
        return Json.object()
                .put("id", invoice.id())
                .put("externalId", invoice.externalId())
                .put("crypto", invoice.crypto().wireName)
                .put("address", invoice.address())
                .put("amount", Crypto.plain(invoice.amountCrypto()))
                .put("received", Crypto.plain(invoices.balanceCrypto(invoice)))
                .put("status", invoice.status())
                .put("callbackUrl", invoice.callbackUrl());
    }

    private Invoice invoiceAt(String address) {
        return invoices.at(address).orElseThrow(() -> Rejected.unknown("No invoice has the address " + address));
    }

    private Crypto crypto(String name) {
        return Crypto.named(name.toUpperCase(Locale.ROOT))
                .orElseThrow(() -> Rejected.input("crypto must be one of " + cryptos()));
    }

    private static String spelt(String address) {
        return address.matches("0[xX]\\p{XDigit}{40}") ? Abi.address(address) : address;
    }
}
