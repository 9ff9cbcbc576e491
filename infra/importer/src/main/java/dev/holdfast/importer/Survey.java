package dev.holdfast.importer;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import dev.holdfast.importer.rules.OldRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The first pass: where each order's records are, and what can only be known by seeing the whole file. */
final class Survey {
    private static final Pattern ID = field("_id");
    private static final Pattern ORDER = field("purchaseRequestId");
    private static final Pattern PAYOUT = Pattern.compile("(?i)\"direction\"\\s*:\\s*\"\\s*(?!in\\s*\")[a-z]");

    private static final Pattern PAY_IN = Pattern.compile("(?i)\"direction\"\\s*:\\s*\"\\s*in\\s*\"");

    private final RecordMapper mapper;
    private final Spool spool;
    private final Report report;
    private final Map<String, Entry> byId = new LinkedHashMap<>();
    private final Map<String, String> conflicts = new HashMap<>();
    private final Map<String, Long> brokenPayouts = new HashMap<>();

    /** The little that is kept in memory of a record. {@code paidBy} is the hash of a paid pay-in. */
    record Entry(
            String id,
            long line,
            Spool.Place place,
            OrderId order,
            boolean isPayIn,
            @Nullable String payInId,
            @Nullable TxHash paidBy,
            String digest,
            Instant updatedAt) {}

    Survey(RecordMapper mapper, Spool spool, Report report) {
        this.mapper = mapper;
        this.spool = spool;
        this.report = report;
    }

    void add(ExportReader.Piece piece) throws IOException {
        if (piece.problem() != null) {
            fail(piece, piece.problem());
            return;
        }
        OldRecord record;
        try {
            record = mapper.map(new Document(piece.text()), null, Optional.empty())
                    .record();
        } catch (BadRecord bad) {
            fail(piece, String.valueOf(bad.getMessage()));
            return;
        }
        Entry entry = new Entry(
                record.id(),
                piece.line(),
                spool.add(piece.text()),
                record.order(),
                record.isPayIn(),
                record.payInId(),
                record.isPayIn() && record.state().isPaid() ? record.txHash() : null,
                record.origin().digest(),
                record.origin().updatedAt());
        byId.merge(entry.id(), entry, this::newerOf);
    }

    /** Ends the pass. */
    Collection<List<Entry>> orders() {
        Map<TxHash, Entry> firstPaid = new HashMap<>();
        Map<OrderId, List<Entry>> orders = new LinkedHashMap<>();
        for (Entry entry : byId.values()) {
            orders.computeIfAbsent(entry.order(), order -> new ArrayList<>(2)).add(entry);
            Entry named = byId.get(entry.payInId());
            if (named != null && !named.order().equals(entry.order())) {
                conflicts.putIfAbsent(named.id(), "Payout " + entry.id() + " names it, but has another order or buyer");
                conflicts.putIfAbsent(entry.id(), "It names a pay-in of another order or buyer");
            }
            Entry first = entry.paidBy() == null ? null : firstPaid.putIfAbsent(entry.paidBy(), entry);
            if (first == null) continue;
            conflicts.putIfAbsent(entry.id(), "Its transaction also pays payment " + first.id());
            conflicts.putIfAbsent(first.id(), "Its transaction also pays payment " + entry.id());
        }
        return orders.values();
    }

    Optional<String> doubtAbout(Entry entry) {
        return Optional.ofNullable(conflicts.get(entry.id()));
    }

    /** Without the payout that could not be read, its pay-in would look unspent. */
    Optional<String> gapIn(OrderId order) {
        return Optional.ofNullable(brokenPayouts.get(order.purchaseRequestId()))
                .map(line -> "A payout of this order, at line " + line + ", could not be read");
    }

    private Entry newerOf(Entry first, Entry second) {
        Entry kept = second.updatedAt().isAfter(first.updatedAt()) ? second : first;
        Entry dropped = kept.equals(first) ? second : first;
        boolean same = first.digest().equals(second.digest());
        if (!same
                && (first.updatedAt().equals(second.updatedAt())
                        || !first.order().equals(second.order())))
            conflicts.put(kept.id(), "The file has two different records with this id");
        report.add(
                dropped.line(),
                dropped.id(),
                Verdict.SKIPPED,
                (same ? "The same record" : "Another version of it") + " is at line " + kept.line());
        return kept;
    }

    private void fail(ExportReader.Piece piece, String reason) {
        report.add(piece.line(), salvage(ID, piece).orElse(null), Verdict.FAILED, reason);
        String text = piece.text().strip();
        boolean cutBeforeDirection =
                !text.endsWith("}") && !PAY_IN.matcher(text).find();
        if (cutBeforeDirection || PAYOUT.matcher(text).find())
            salvage(ORDER, piece).ifPresent(order -> brokenPayouts.putIfAbsent(order, piece.line()));
    }

    private static Optional<String> salvage(Pattern field, ExportReader.Piece piece) {
        return field.matcher(piece.text())
                .results()
                .findFirst()
                .map(match -> match.group(1).strip());
    }

    private static Pattern field(String name) {
        return Pattern.compile("\"" + name + "\"\\s*:\\s*(?:\\{\\s*\"\\$oid\"\\s*:\\s*)?\"([^\"\\n]{1,128})\"");
    }
}
