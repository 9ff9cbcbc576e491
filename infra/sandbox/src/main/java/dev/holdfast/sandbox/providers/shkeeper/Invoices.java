package dev.holdfast.sandbox.providers.shkeeper;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.LogWatch;
import dev.holdfast.sandbox.providers.RecordStore;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Clock;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Invoices, and the deposits that reach their addresses. */
final class Invoices {
    private static final BigDecimal PAID_FROM = new BigDecimal("0.95");
    static final BigDecimal OVERPAID_FROM = new BigDecimal("1.05");

    /** {@code crypto} is the latest choice, and {@code addresses} has one for every coin ever chosen. */
    record Invoice(
            int id,
            String externalId,
            String callbackUrl,
            String fiat,
            BigDecimal amountFiat,
            Crypto crypto,
            BigDecimal amountCrypto,
            Map<Crypto, String> addresses,
            String status) {
        String address() {
            return requireNonNull(addresses.get(crypto));
        }

        Invoice with(String newStatus) {
            return new Invoice(
                    id, externalId, callbackUrl, fiat, amountFiat, crypto, amountCrypto, addresses, newStatus);
        }
    }

    record Deposit(
            int id,
            int invoiceId,
            Crypto crypto,
            String txid,
            String address,
            BigDecimal amount,
            BigDecimal amountFiat,
            long at) {}

    private final RecordStore<Invoice> invoices;
    private final RecordStore<Deposit> deposits;
    private final Map<DevChain.Preset, LogWatch> watches = new EnumMap<>(DevChain.Preset.class);
    private final Switches switches;
    private final WebhookSender sender;
    private final Clock clock;

    Invoices(SimulatorContext context, Switches switches, WebhookSender sender) {
        this.switches = switches;
        this.sender = sender;
        clock = context.clock();
        invoices = context.store("invoices", Invoice.class);
        deposits = context.store("deposits", Deposit.class);
        switches.number("feePercent", 2);
        for (DevChain chain : context.chains()) {
            List<String> tokens = chain.preset().tokens().stream()
                    .map(DevChain.Token::address)
                    .toList();
            watches.put(chain.preset(), new LogWatch(chain, tokens, "Transfer(address,address,uint256)"));
        }
    }

    int feePercent() {
        return switches.count("feePercent");
    }

    BigDecimal markUp() {
        return BigDecimal.valueOf(100L + feePercent(), 2);
    }

    BigDecimal price(Crypto crypto, String fiat, BigDecimal amount) {
        return amount.multiply(markUp()).divide(crypto.rate(fiat), 8, RoundingMode.HALF_EVEN);
    }

    /** A repeat overwrites the amount, even once paid, and leaves the status alone. */
    synchronized Invoice request(Crypto crypto, String externalId, String fiat, BigDecimal amount, String callbackUrl) {
        Optional<Invoice> known = invoices.find(invoice -> invoice.externalId().equals(externalId)
                && invoice.callbackUrl().equals(callbackUrl)
                && invoice.fiat().equals(fiat));
        var addresses = new HashMap<>(known.map(Invoice::addresses).orElse(Map.of()));
        addresses.computeIfAbsent(crypto, Crypto::newAddress);
        String status = known.map(Invoice::status).orElse("UNPAID");
        IntFunction<Invoice> make = id -> new Invoice(
                id, externalId, callbackUrl, fiat, amount, crypto, price(crypto, fiat, amount), addresses, status);
        if (known.isEmpty()) return invoices.addNumbered(make);
        Invoice overwritten = make.apply(known.get().id());
        invoices.replace(known.get(), overwritten);
        return overwritten;
    }

    synchronized void observe() {
        if (invoices.all().isEmpty()) return;
        watches.forEach((preset, watch) -> watch.read(log -> observe(preset, log)));
    }

    /** Any coin counts, at once and for good. A second transfer in the same transaction does not. */
    synchronized void credit(Invoice invoice, Crypto crypto, String txid, String address, BigDecimal amount) {
        if (depositsOf(invoice).stream()
                .anyMatch(known -> known.crypto() == crypto && known.txid().equals(txid))) return;
        BigDecimal fiat = amount.multiply(crypto.rate(invoice.fiat()));
        Deposit deposit = deposits.addNumbered(
                id -> new Deposit(id, invoice.id(), crypto, txid, address, amount, fiat, clock.millis()));
        Invoice current = byId(invoice.id());
        invoices.replace(current, current.with(statusOf(current)));
        sender.post(Callbacks.DEPOSIT, invoice.externalId(), invoice.callbackUrl(), Integer.toString(deposit.id()));
    }

    List<Invoice> all() {
        return invoices.all();
    }

    Invoice byId(int id) {
        return invoices.find(invoice -> invoice.id() == id).orElseThrow();
    }

    Optional<Invoice> at(String address) {
        return invoices.find(invoice -> invoice.addresses().containsValue(address));
    }

    List<Deposit> deposits(Predicate<Deposit> wanted) {
        return deposits.where(wanted);
    }

    List<Deposit> depositsOf(Invoice invoice) {
        return deposits.where(deposit -> deposit.invoiceId() == invoice.id());
    }

    BigDecimal balanceFiat(Invoice invoice) {
        return depositsOf(invoice).stream().map(Deposit::amountFiat).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    BigDecimal balanceCrypto(Invoice invoice) {
        return depositsOf(invoice).stream()
                .filter(deposit -> deposit.crypto() == invoice.crypto())
                .map(Deposit::amount)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** The balance includes the mark-up and the price does not, so 95 against a request for 102 is PAID. */
    private String statusOf(Invoice invoice) {
        BigDecimal balance = balanceFiat(invoice);
        if (balance.compareTo(invoice.amountFiat().multiply(PAID_FROM)) < 0) return "PARTIAL";
        return balance.compareTo(invoice.amountFiat().multiply(OVERPAID_FROM)) < 0 ? "PAID" : "OVERPAID";
    }

    private void observe(DevChain.Preset preset, JsonNode log) {
        String recipient = Abi.address(log.path("topics").path(2).asText());
        BigInteger units = Abi.words(log.path("data").asText()).get(0);
        Optional<Invoice> invoice = at(recipient);
        if (invoice.isEmpty() || units.signum() == 0) return;
        Crypto crypto = Stream.of(Crypto.values())
                .filter(candidate -> candidate.network.equals(preset.network())
                        && candidate
                                .token()
                                .address()
                                .equalsIgnoreCase(log.path("address").asText()))
                .findFirst()
                .orElseThrow();
        credit(
                invoice.get(),
                crypto,
                log.path("transactionHash").asText(),
                recipient,
                crypto.token().wholeTokens(units));
    }
}
