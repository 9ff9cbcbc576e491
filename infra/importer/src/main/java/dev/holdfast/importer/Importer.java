package dev.holdfast.importer;

import static java.util.Objects.requireNonNull;

import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.views.Witnesses;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.importer.rules.ImportResult;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import dev.holdfast.importer.rules.Imports;
import dev.holdfast.importer.rules.TargetDeployment;
import java.io.IOException;
import java.io.InputStream;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.dynamodb.model.DynamoDbException;

/**
 * Imports a file in two passes, because a payout can be anywhere in it. The first spools the records to disk and keeps
 * only an index; the second takes one order at a time.
 */
public final class Importer {
    private static final int THREADS = 8;
    private static final int ORDERS_PER_BATCH = 200;
    private static final int RECORDS_PER_PROGRESS = 10_000;

    private final RecordMapper mapper;
    private final Imports imports;
    private final Consumer<String> progress;

    private record Row(long line, ImportResult result) {}

    private Importer(TargetDeployment target, Imports imports, Consumer<String> progress) {
        this.mapper = new RecordMapper(target);
        this.imports = imports;
        this.progress = progress;
    }

    /** A dry run that needs no deployment. */
    public static Importer offline(TargetDeployment target, Consumer<String> progress) {
        return new Importer(target, Imports.offline(target, InstantSource.system()), progress);
    }

    /** A dry run that reads what the deployment already holds. */
    public static Importer rehearsing(Storage storage, TargetDeployment target, Consumer<String> progress) {
        return into(storage, target, null, progress);
    }

    public static Importer writing(Storage storage, TargetDeployment target, Consumer<String> progress) {
        return into(storage, target, Command.system(Chronicle.IMPORT_SOURCE), progress);
    }

    public Report run(InputStream export) throws IOException {
        Report report = new Report();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (Spool spool = new Spool()) {
            Survey survey = new Survey(mapper, spool, report);
            ExportReader reader = new ExportReader(export);
            long read = 0;
            for (Optional<ExportReader.Piece> piece = reader.next(); piece.isPresent(); piece = reader.next()) {
                survey.add(piece.get());
                if (++read % RECORDS_PER_PROGRESS == 0) progress.accept("Records read: " + read);
            }
            if (read == 0) progress.accept("The file has no records. Did the export fail?");
            List<List<Survey.Entry>> orders = List.copyOf(survey.orders());
            progress.accept("Records read: %d, in %d orders".formatted(read, orders.size()));
            for (int from = 0; from < orders.size(); from += ORDERS_PER_BATCH) {
                long percentBefore = 100 * report.total() / read;
                List<CompletableFuture<List<Row>>> batch =
                        orders.subList(from, Math.min(orders.size(), from + ORDERS_PER_BATCH)).stream()
                                .map(entries ->
                                        CompletableFuture.supplyAsync(() -> take(entries, survey, spool), threads))
                                .toList();
                batch.forEach(order -> order.join().forEach(row -> count(row, report)));
                if (100 * report.total() / read > percentBefore)
                    progress.accept("Records done: %d of %d".formatted(report.total(), read));
            }
            return report;
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        } finally {
            threads.shutdownNow();
        }
    }

    private List<Row> take(List<Survey.Entry> entries, Survey survey, Spool spool) {
        OrderId order = entries.get(0).order();
        Map<String, Long> lines = entries.stream().collect(Collectors.toMap(Survey.Entry::id, Survey.Entry::line));
        List<ImportResult> results;
        try {
            Map<String, RecordMapper.Mapped> mapped = map(entries, survey, spool);
            results = imports
                    .take(
                            order,
                            mapped.values().stream()
                                    .map(RecordMapper.Mapped::record)
                                    .toList(),
                            survey.gapIn(order))
                    .stream()
                    .map(result -> withNotes(
                            result, requireNonNull(mapped.get(result.id())).notes()))
                    .toList();
        } catch (BadRecord | BrokenJournal | Refusal problem) {
            results = failed(entries, String.valueOf(problem.getMessage()));
        } catch (DynamoDbException refused) {
            if (refused.awsErrorDetails() == null
                    || !"ValidationException".equals(refused.awsErrorDetails().errorCode())) throw refused;
            results = failed(
                    entries,
                    "DynamoDB refused its order: " + refused.awsErrorDetails().errorMessage());
        }
        return results.stream()
                .map(result -> new Row(requireNonNull(lines.get(result.id())), result))
                .toList();
    }

    /** Paid pay-ins first, since a payout that names no network was made on theirs. */
    private Map<String, RecordMapper.Mapped> map(List<Survey.Entry> entries, Survey survey, Spool spool) {
        Map<String, RecordMapper.Mapped> mapped = new LinkedHashMap<>();
        Asset usual = null;
        for (Survey.Entry entry : entries.stream()
                .sorted(Comparator.comparing(each -> each.paidBy() == null))
                .toList()) {
            RecordMapper.Mapped next = mapper.map(
                    new Document(spool.read(entry.place())), entry.isPayIn() ? null : usual, survey.doubtAbout(entry));
            if (usual == null && entry.paidBy() != null)
                usual = next.record().amount().asset();
            mapped.put(entry.id(), next);
        }
        return mapped;
    }

    private static ImportResult withNotes(ImportResult result, List<String> notes) {
        if (result.verdict() != Verdict.MIGRATED || notes.isEmpty()) return result;
        String all = Stream.concat(Stream.ofNullable(result.reason()), notes.stream())
                .collect(Collectors.joining(". "));
        return new ImportResult(result.id(), result.verdict(), all, result.owed());
    }

    private static List<ImportResult> failed(List<Survey.Entry> entries, String reason) {
        return entries.stream()
                .map(entry -> new ImportResult(entry.id(), Verdict.FAILED, reason, null))
                .toList();
    }

    private static void count(Row row, Report report) {
        ImportResult result = row.result();
        report.add(row.line(), result.id(), result.verdict(), result.reason());
        if (result.owed() != null) report.add(result.owed());
    }

    private static Importer into(
            Storage storage, TargetDeployment target, @Nullable Command command, Consumer<String> progress) {
        InstantSource clock = InstantSource.system();
        Orders orders = Holdfast.orders(
                storage.orders(),
                storage.keys(),
                clock,
                new SecureRandom(),
                pause -> LockSupport.parkNanos(pause.toNanos()));
        progress.accept("Reading which transactions are booked already");
        return new Importer(
                target,
                Imports.into(
                        orders, storage.keys(), clock, target, new Witnesses(storage).claimsByTransaction(), command),
                progress);
    }
}
