package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.usecase.reconcile.Reconciler;
import java.time.InstantSource;
import java.util.List;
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
                new DynamoTaskQueue(table),
                new DynamoTransferClaims(table),
                new DynamoDustStore(table),
                new DynamoCursors(table),
                new DynamoFindings(table),
                new DynamoSeenMarkers(table),
                new DynamoLeases(table),
                new DynamoIdempotencyKeys(table, clock),
                new DynamoTransferIds(table),
                new DynamoRegistry(table),
                new DynamoAllowances(table),
                new DynamoAudits(table));
        return new Storage(
                new DynamoJournal<>(dynamo, journalTable, OrderFact.class, OrderId::isJournal),
                new DynamoJournal<>(dynamo, journalTable, SellerFact.class, Seller::isJournal),
                keys,
                table,
                new Table(dynamo, viewsTable));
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
