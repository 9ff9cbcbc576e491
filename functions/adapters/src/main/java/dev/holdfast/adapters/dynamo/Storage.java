package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.audit.Solvency;
import dev.holdfast.core.journal.Journal;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.reconcile.Reconciler;
import dev.holdfast.core.seller.Seller;
import dev.holdfast.core.seller.SellerFact;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;

/** The three tables behind their ports. */
public record Storage(
        Journal<OrderFact> orders, Journal<SellerFact> sellers, Keys keys, Table keysTable, Table viewsTable) {
    public static Storage on(
            DynamoDbClient dynamo, String journalTable, String keysTable, String viewsTable, InstantSource clock) {
        Table table = new Table(dynamo, keysTable);
        DynamoDirectory directory = new DynamoDirectory(table);
        Keys keys = new Keys(
                directory,
                directory,
                new DynamoAgenda(table),
                new DynamoTransferClaims(table),
                new DynamoDustBin(table),
                new DynamoCursors(table),
                new DynamoFindings(table),
                new DynamoMarks(table),
                new DynamoIdempotencyKeys(table, clock));
        return new Storage(
                new DynamoJournal<>(dynamo, journalTable, OrderFact.class, OrderId::isJournal),
                new DynamoJournal<>(dynamo, journalTable, SellerFact.class, Seller::isJournal),
                keys,
                table,
                new Table(dynamo, viewsTable));
    }

    /** The last audit's outcome. */
    public Optional<Solvency> solvency() {
        return keysTable.get(Table.Key.of("solvency"), Solvency.class);
    }

    public void store(Solvency solvency) {
        keysTable.put(Table.Row.of(Table.Key.of("solvency"), solvency));
    }

    /** The reconciler's last run for each provider. */
    public List<Reconciler.Report> reconciliations() {
        return keysTable
                .query(Table.Range.all("reconciler"), Reconciler.Report.class)
                .toList();
    }

    public void store(Reconciler.Report report) {
        keysTable.put(Table.Row.of(new Table.Key("reconciler", report.provider().id()), report));
    }
}
