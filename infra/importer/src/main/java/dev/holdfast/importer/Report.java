package dev.holdfast.importer;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.FundsJson;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.importer.rules.ImportResult;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a run came to. Every record is counted under exactly one verdict. */
public final class Report {
    private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
    private final List<Remark> remarks = new ArrayList<>();
    private final Map<String, ImportResult.Owed> owed = new TreeMap<>();

    private record Remark(long line, @Nullable String id, Verdict verdict, String reason) {
        ObjectNode json() {
            return Json.object()
                    .put("line", line)
                    .put("id", id)
                    .put("verdict", Json.name(verdict))
                    .put("reason", reason);
        }

        String text() {
            return "Line %d%s: %s. %s.".formatted(line, id == null ? "" : ", " + id, Json.name(verdict), reason);
        }
    }

    Report() {}

    void add(long line, @Nullable String id, Verdict verdict, @Nullable String reason) {
        counts.merge(verdict, 1L, Long::sum);
        if (reason != null) remarks.add(new Remark(line, id, verdict, reason));
    }

    void add(ImportResult.Owed more) {
        if (more.amount().isZero()) return;
        owed.merge(
                more.custody() + " " + more.amount().asset(),
                more,
                (sum, next) -> new ImportResult.Owed(sum.custody(), sum.amount().plus(next.amount())));
    }

    public long count(Verdict verdict) {
        return counts.getOrDefault(verdict, 0L);
    }

    public long total() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** {@code records} are those that were not migrated, and {@code notes} are about some that were. */
    public ObjectNode json() {
        ObjectNode json = Json.object().put("total", total());
        for (Verdict verdict : Verdict.values()) json.put(Json.name(verdict), count(verdict));
        json.set(
                "records",
                Json.array(inOrder()
                        .filter(remark -> remark.verdict() != Verdict.MIGRATED)
                        .map(Remark::json)));
        json.set(
                "notes",
                Json.array(inOrder()
                        .filter(remark -> remark.verdict() == Verdict.MIGRATED)
                        .map(Remark::json)));
        return json.set(
                "owed",
                Json.array(owed.values().stream()
                        .map(sum -> FundsJson.asset(sum.amount().asset())
                                .put("custody", Json.name(sum.custody()))
                                .put("amount", sum.amount().plain()))));
    }

    public List<String> lines() {
        List<String> lines = new ArrayList<>(inOrder().map(Remark::text).toList());
        owed.values()
                .forEach(sum -> lines.add((sum.custody() == Custody.SHKEEPER ? "SHKeeper" : "The escrow wallet")
                        + " must hold " + sum.amount() + " for these payments."));
        lines.add(Stream.of(Verdict.values())
                .map(verdict -> Json.name(verdict) + " " + count(verdict))
                .collect(Collectors.joining(", ", "Records: total " + total() + ", ", ".")));
        return lines;
    }

    private Stream<Remark> inOrder() {
        return remarks.stream().sorted(Comparator.comparingLong(Remark::line));
    }
}
