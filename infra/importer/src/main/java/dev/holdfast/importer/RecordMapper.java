package dev.holdfast.importer;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.importer.rules.OldRecord;
import dev.holdfast.importer.rules.OldState;
import dev.holdfast.importer.rules.TargetDeployment;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.store.dynamo.StoredJson;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one old record and judges it as far as that can be done without the others. */
record RecordMapper(TargetDeployment target) {
    private static final Pattern OBJECT_ID = Pattern.compile("[0-9a-f]{24}");

    /** No user has this id, so the money can go back to the buyer but to no seller. */
    private static final String NO_SELLER = "import:no-seller";

    private static final Duration USUAL_INTENT_LIFE = Duration.ofHours(1);
    private static final Pattern HEX_HASH = Pattern.compile("(?:0[xX])?(\\p{XDigit}{64})");
    private static final Pattern OTHER_HASH =
            Pattern.compile("(?!(?i:sim[_-]|0x)|\\p{XDigit}+$)[A-Za-z0-9_+/=-]{43,128}");

    /** A pay-in and its payouts must fit into one DynamoDB item of 400 KB. */
    private static final int LARGEST_STORED = 64_000;

    /** {@code notes} say where the record was not taken literally. */
    record Mapped(OldRecord record, List<String> notes) {}

    /**
     * @param usual the asset for a record that names no network
     * @param outsideDoubt what other records of the file hold against it
     */
    Mapped map(Document record, @Nullable Asset usual, Optional<String> outsideDoubt) {
        String id = record.id("_id").toLowerCase(Locale.ROOT);
        if (!OBJECT_ID.matcher(id).matches()) throw record.invalid("_id", "an ObjectId of 24 hex digits");
        String buyerId = record.id("buyerId");
        OrderId registered = OrderId.registered(record.id("purchaseRequestId"));
        OrderId order =
                registered.isTemplateCheckout() ? new OrderId(registered.purchaseRequestId(), buyerId) : registered;
        Plan.Kind kind = kindOf(record);
        String status = record.word("status");
        String escrowState = record.word("escrowState");
        OldState state = kind == null ? OldState.ofPayIn(status, escrowState) : OldState.ofPayout(status);
        String oldProvider = record.text("provider")
                .map(name -> name.toLowerCase(Locale.ROOT))
                .orElse("other");
        Optional<Provider> provider = oldProvider.equals("decentralized") || oldProvider.equals("admin_wallet")
                ? Optional.of(Provider.MANUAL)
                : Provider.named(oldProvider);
        boolean withShkeeper = provider.equals(Optional.of(Provider.SHKEEPER));

        Pricing pricing = Pricing.of(record, target, state, usual);
        Asset asset = pricing.amount().asset();
        boolean evm = target.reading(asset).isPresent()
                || Coin.of(asset.network(), asset.token()).filter(Coin::isEvm).isPresent();
        Optional<String> writtenHash = record.text(
                "blockchain.transactionHash",
                "transactionHash",
                "metadata.transactionHash",
                "metadata.shkeeperData.transactions.0.txid");
        TxHash txHash = writtenHash.flatMap(text -> realHash(text, evm)).orElse(null);
        Optional<String> receiver = kind != null
                ? record.text("blockchain.receiver", "metadata.recipientAddress", "metadata.walletAddress")
                : withShkeeper
                        ? record.text(
                                "metadata.walletAddress",
                                "metadata.shkeeperData.wallet",
                                "metadata.shkeeperData.addr",
                                "blockchain.receiver")
                        : record.text("blockchain.receiver", "metadata.walletAddress");

        List<String> notes = new ArrayList<>(pricing.notes());
        if (kind == null && record.optionalId("sellerId").isEmpty() && state.isPaid())
            notes.add("It names no seller, so it can be refunded but not released");
        boolean matters = state != OldState.FAILED && state != OldState.CANCELLED;
        String doubt;
        if (state == OldState.UNCLEAR) doubt = unclear(status, kind == null ? escrowState : "");
        else if (state.isPaid() && txHash == null)
            doubt = writtenHash
                    .map(text -> "It is recorded as paid, but its hash " + Document.quote(text)
                            + " is simulated or malformed")
                    .orElse("It is recorded as paid, but has no transaction hash");
        else if (matters && provider.isEmpty()) doubt = "The provider " + Document.quote(oldProvider) + " is unknown";
        else if (matters && pricing.doubt() != null) doubt = pricing.doubt();
        else if (kind == null && !state.isPaid())
            doubt = signOfMoney(record, state, withShkeeper, txHash).orElse(null);
        else doubt = null;

        Instant createdAt =
                record.time("createdAt").orElse(Instant.ofEpochSecond(HexFormat.fromHexDigitsToLong(id, 0, 8)));
        Optional<Instant> completed = record.time("completedAt").or(() -> record.time("blockchain.confirmedAt"));
        Instant updatedAt = record.time("updatedAt").or(() -> completed).orElse(createdAt);
        Instant completedAt = completed.orElse(updatedAt);
        Origin origin = new Origin(
                record.digest(),
                provider.orElse(Provider.MANUAL).id(),
                pricing.price(),
                pricing.currency(),
                createdAt,
                updatedAt,
                writtenHash.orElse(null),
                record.text("blockchain.sender").orElse(null),
                record.text("blockchain.receiver").or(() -> receiver).orElse(null),
                record.text(
                                "providerPaymentId",
                                "metadata.shkeeperTaskId",
                                "metadata.shkeeperInvoiceId",
                                "metadata.requestNetworkRequestId")
                        .orElse(null),
                withShkeeper && kind == null ? externalId(record, id) : null,
                record.text("notes").orElse(null),
                OldMetadata.of(record, oldProvider, notes),
                doubt == null ? outsideDoubt.orElse(null) : doubt);
        if (StoredJson.write(origin).length() > LARGEST_STORED)
            throw new BadRecord(
                    "It would take more than " + LARGEST_STORED + " characters to store; shorten its metadata");
        return new Mapped(
                new OldRecord(
                        id,
                        order,
                        kind,
                        kind == null ? null : payInOf(record),
                        buyerId,
                        new Offer(
                                record.optionalId("sellerOfferId").orElse(order.purchaseRequestId()),
                                record.optionalId("sellerId").orElse(NO_SELLER),
                                pricing.price(),
                                pricing.currency()),
                        withShkeeper ? Custody.SHKEEPER : Custody.ESCROW_WALLET,
                        pricing.amount(),
                        withShkeeper ? pricing.markUp() : asset.zero(),
                        state,
                        txHash,
                        Math.max(1, record.at("blockchain.confirmations").asInt()),
                        receiver.flatMap(Address::parse)
                                .filter(address -> address.isEvm() == evm && !address.equals(Address.ZERO))
                                .orElse(null),
                        record.text("metadata.shkeeperTaskId").isPresent(),
                        record.text("metadata.createdVia").orElse("import"),
                        record.at("metadata.priceVerified").asBoolean(),
                        new OldRecord.Dates(
                                record.time("processedAt").orElse(completedAt),
                                completedAt,
                                record.time("expiresAt").orElse(createdAt.plus(USUAL_INTENT_LIFE))),
                        origin),
                notes);
    }

    private static Plan.@Nullable Kind kindOf(Document record) {
        return switch (record.word("direction")) {
            case "", "in" -> null;
            case "out" -> Plan.Kind.RELEASE;
            case "refund" -> Plan.Kind.REFUND;
            default -> throw record.invalid("direction", "in, out or refund");
        };
    }

    private static @Nullable String payInOf(Document record) {
        String id = record.word("metadata.paymentId", "metadata.originalPaymentId", "originalPaymentId");
        return id.isEmpty() ? null : id;
    }

    /** Old systems put either the id that they gave SHKeeper in {@code providerPaymentId}, or the invoice's number. */
    private static String externalId(Document record, String id) {
        return record.text(
                        "metadata.shkeeperData.external_id",
                        "metadata.shkeeperExternalId",
                        "metadata.externalId",
                        "externalId")
                .or(() -> record.text("providerPaymentId")
                        .filter(text -> !text.matches("\\d{1,12}")
                                && !record.text("metadata.shkeeperInvoiceId").equals(Optional.of(text))))
                .orElse(id);
    }

    private static String unclear(String status, String escrowState) {
        return "The status \"" + Document.quote(status) + "\""
                + (escrowState.isEmpty() ? "" : " with escrowState \"" + Document.quote(escrowState) + "\"")
                + " is contradictory, unknown or unfinished";
    }

    /** An unpaid SHKeeper invoice is followed up, so money at it is found. Nothing would find it for the others. */
    private static Optional<String> signOfMoney(
            Document record, OldState state, boolean withShkeeper, @Nullable TxHash txHash) {
        if (state == OldState.PENDING) {
            return !withShkeeper
                            && (txHash != null || record.word("escrowState").equals("partial"))
                    ? Optional.of("It shows money on its way, which the old system never confirmed")
                    : Optional.empty();
        }
        return Optional.of(record.word("metadata.shkeeperStatus", "metadata.shkeeperData.status"))
                .filter(Set.of("paid", "overpaid", "partial")::contains)
                .map(said -> "It is recorded as unpaid, but SHKeeper's status is " + said);
    }

    private static Optional<TxHash> realHash(String text, boolean evm) {
        Matcher hex = HEX_HASH.matcher(text);
        if (hex.matches())
            return hex.group(1).matches("0+")
                    ? Optional.empty()
                    : Optional.of(new TxHash((evm ? "0x" : "") + hex.group(1)));
        return !evm && OTHER_HASH.matcher(text).matches() ? TxHash.parse(text) : Optional.empty();
    }
}
