package dev.holdfast.adapters.priming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import dev.holdfast.adapters.dynamo.JournalItems;
import dev.holdfast.adapters.dynamo.StoredJson;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderFact.OrderRegistered;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentFact.EscrowFunded;
import dev.holdfast.core.domain.order.PaymentFact.PaymentOpened;
import dev.holdfast.core.domain.order.PaymentFact.TransferReceived;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Quote;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** A made-up order for 100 USDT, registered, opened and funded, for rehearsals and benchmarks to work on. */
public record SampleOrder(String purchaseRequestId, String paymentId, String buyerId, Instant at) {
    public static final SampleOrder REHEARSED = new SampleOrder("rehearsal", "0".repeat(24), "buyer", Instant.EPOCH);

    private static final Money PRICE = new Asset("bsc", "USDT", 18).exactly(BigDecimal.valueOf(100), "price");
    private static final Address SOMEWHERE = new Address("0x" + "1".repeat(40));

    public OrderId id() {
        return OrderId.registered(purchaseRequestId);
    }

    /** Its three commits, as stored. */
    public List<Map<String, AttributeValue>> items() {
        Offer offer = new Offer("offer", "seller", PRICE.wholeTokens(), "USDT");
        Quote quote = new Quote(BigDecimal.ONE, "none", BigDecimal.ONE, "none", PRICE.wholeTokens(), PRICE, 56, at);
        Rail rail = new Rail(Provider.SCANNER, Custody.ESCROW_WALLET, SOMEWHERE, SOMEWHERE, SOMEWHERE, 1, null);
        Terms terms = new Terms(
                paymentId,
                buyerId,
                offer,
                true,
                "intent",
                quote,
                new FeeTerms(250, FeeTerms.Bearer.SELLER),
                PRICE,
                PRICE,
                rail,
                at.plus(Duration.ofHours(1)));
        TxHash hash = new TxHash("0x" + "0".repeat(40) + paymentId);
        Safety safety = new Safety(Map.of(Safety.Check.TOKEN, Safety.Result.PASSED), null);
        Arrival arrival = new Arrival(
                new Transfer(new TransferId("bsc", hash, 0), SOMEWHERE, SOMEWHERE, PRICE, 1),
                hash.value(),
                at,
                1,
                safety,
                null);
        List<Decision<OrderFact>> decisions = List.of(
                Decision.of(new OrderRegistered(buyerId, List.of(offer))),
                Decision.of(new PaymentOpened(terms)),
                new Decision<>(
                        List.of(new TransferReceived(paymentId, arrival), new EscrowFunded(paymentId, null)),
                        List.of(new Posting(
                                paymentId,
                                Posting.Type.RECEIPT,
                                Custody.ESCROW_WALLET,
                                Account.OUTSIDE,
                                Account.HELD,
                                PRICE))));

        JournalItems<OrderFact> codec = new JournalItems<>(OrderFact.class);
        List<Map<String, AttributeValue>> items = new ArrayList<>();
        String previousHash = History.NO_HASH;
        for (Decision<OrderFact> decision : decisions) {
            items.add(codec.toItem(new Commit<>(
                    id().journal(),
                    items.size() + 1L,
                    at,
                    Command.system("sample"),
                    paymentId,
                    decision,
                    previousHash)));
            previousHash =
                    requireNonNull(items.get(items.size() - 1).get("hash")).s();
        }
        return items;
    }

    /** A request about this order from its buyer. {@code route} is a method and a path below the base. */
    public APIGatewayV2HTTPEvent request(String route, String body, String jwtSecret) {
        JWSObject token = new JWSObject(
                new JWSHeader(JWSAlgorithm.HS256),
                new Payload(Map.<String, Object>of("sub", buyerId, "exp", 9_999_999_999L)));
        try {
            token.sign(new MACSigner(jwtSecret.getBytes(UTF_8)));
        } catch (JOSEException tooShort) {
            throw new IllegalArgumentException(tooShort);
        }
        return Priming.request(
                Routes.keyOf(route),
                Map.of("id", paymentId),
                Map.of("authorization", "Bearer " + token.serialize()),
                body);
    }

    /** What DynamoDB would answer to the look-up of its id and the read of its journal. */
    public Map<String, String> reads() {
        ObjectNode row = Json.object();
        row.putObject("Item").putObject("data").put("S", StoredJson.write(id()));
        ObjectNode journal = Json.object()
                .set("Items", Json.array(items().stream().map(item -> {
                    ObjectNode wire = Json.object();
                    item.forEach((name, value) -> wire.putObject(name)
                            .put(value.s() == null ? "N" : "S", requireNonNullElse(value.s(), value.n())));
                    return wire;
                })));
        return Map.of("GetItem KEYS_TABLE", Json.text(row), "Query JOURNAL_TABLE", Json.text(journal));
    }
}
