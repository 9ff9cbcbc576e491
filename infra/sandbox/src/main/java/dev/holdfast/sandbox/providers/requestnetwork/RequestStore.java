package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.LogWatch;
import dev.holdfast.sandbox.providers.RecordStore;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.RequestContracts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.web3j.crypto.Hash;

/** Requests, and the payments that the proxy has logged for them. */
final class RequestStore {
    private static final String EVENT = "TransferWithReferenceAndFee(address,address,uint256,bytes,uint256,address)";

    /**
     * @param kind {@code request}, {@code secure-payment} or {@code payout}
     * @param link the token of its hosted page, or empty text
     */
    record Entry(
            String id,
            String kind,
            String paymentReference,
            String payee,
            String currencyId,
            BigInteger units,
            String reference,
            String link,
            long at) {
        Currency currency() {
            return Currency.withId(currencyId).orElseThrow();
        }
    }

    record Payment(
            String id,
            String requestId,
            String txHash,
            String logIndex,
            String payer,
            BigInteger units,
            BigInteger fee,
            long at) {}

    private final RecordStore<Entry> requests;
    private final RecordStore<Payment> payments;
    private final Map<DevChain, LogWatch> watches = new LinkedHashMap<>();
    private final Clock clock;

    RequestStore(SimulatorContext context) {
        clock = context.clock();
        requests = context.store("requests", Entry.class);
        payments = context.store("payments", Payment.class);
        context.chains()
                .forEach(chain -> watches.put(
                        chain, new LogWatch(chain, List.of(RequestContracts.proxy(chain.preset())), EVENT)));
    }

    /** Always a new one: the API has no idempotency key. */
    Entry create(String kind, String payee, Currency currency, BigDecimal amount, String reference, String link) {
        String id = "01" + Ids.hex(32);
        String hash = Hash.sha3String((id + Ids.hex(8) + payee).toLowerCase(Locale.ROOT));
        String paymentReference = "0x" + hash.substring(hash.length() - 16);
        var entry = new Entry(
                id,
                kind,
                paymentReference,
                Abi.address(payee),
                currency.id(),
                currency.units(amount),
                reference,
                link,
                clock.millis());
        requests.add(entry);
        return entry;
    }

    synchronized void observe(BiConsumer<Entry, Payment> onPayment) {
        if (requests.all().isEmpty()) return;
        watches.forEach((chain, watch) -> watch.read(log -> observe(chain, log, onPayment)));
    }

    List<Entry> requests(Predicate<Entry> wanted) {
        return requests.where(wanted);
    }

    Optional<Entry> find(String id) {
        return requests.find(entry -> entry.id().equals(id));
    }

    List<Payment> payments() {
        return payments.all();
    }

    List<Payment> paymentsOf(Entry entry) {
        return payments.where(payment -> payment.requestId().equals(entry.id()));
    }

    BigInteger paid(Entry entry) {
        return paymentsOf(entry).stream().map(Payment::units).reduce(BigInteger.ZERO, BigInteger::add);
    }

    BigInteger due(Entry entry) {
        return entry.units().subtract(paid(entry)).max(BigInteger.ZERO);
    }

    boolean isPaid(Entry entry) {
        return due(entry).signum() == 0;
    }

    private void observe(DevChain chain, JsonNode log, BiConsumer<Entry, Payment> onPayment) {
        List<BigInteger> words = Abi.words(log.path("data").asText());
        String txHash = log.path("transactionHash").asText();
        String logIndex = log.path("logIndex").asText();
        if (words.get(2).signum() == 0) return;
        if (payments.find(known ->
                        known.txHash().equals(txHash) && known.logIndex().equals(logIndex))
                .isPresent()) return;
        requests.find(entry -> entry.currency().preset() == chain.preset()
                        && isAddress(words.get(0), entry.currency().token().address())
                        && isAddress(words.get(1), entry.payee())
                        && Hash.sha3(entry.paymentReference())
                                .equals(log.path("topics").path(1).asText()))
                .ifPresent(entry -> {
                    String payer =
                            Abi.address(chain.receipt(txHash).path("from").asText());
                    var payment = new Payment(
                            Ids.ulid(clock.instant()),
                            entry.id(),
                            txHash,
                            logIndex,
                            payer,
                            words.get(2),
                            words.get(3),
                            clock.millis());
                    payments.add(payment);
                    onPayment.accept(entry, payment);
                });
    }

    private static boolean isAddress(BigInteger word, String address) {
        return word.equals(new BigInteger(address.substring(2), 16));
    }
}
