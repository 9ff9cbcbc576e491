package dev.holdfast.store.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payout.OutflowClaims;
import dev.holdfast.servers.Dynalite;
import dev.holdfast.servers.EmptyTables;
import dev.holdfast.store.LocalClients;
import dev.holdfast.store.dynamo.Format1;
import dev.holdfast.store.dynamo.Storage;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;

class JournalCrossCheckTest {
    private final Dynalite dynalite = Dynalite.inMemory();
    private final DynamoDbClient dynamo = LocalClients.build(DynamoDbClient.builder(), dynalite.url());
    private final Storage storage = Storage.on(dynamo, "Journal", "Keys", "Views", Clock.systemUTC());
    private final Orders orders =
            Holdfast.orders(storage.orders(), storage.keys(), Clock.systemUTC(), new Random(1), time -> {});

    @AfterEach
    void stop() {
        dynalite.close();
    }

    @Test
    void aSettlementNeedsItsOwnClaimAndAClaimMayHavePassedOn() throws IOException {
        EmptyTables.createJournal(dynamo, "Journal");
        EmptyTables.createRows(dynamo, "Keys");
        Format1.journals()
                .values()
                .forEach(items -> items.forEach(
                        item -> dynamo.putItem(put -> put.tableName("Journal").item(item))));
        List<Instruction> payouts = storage.orders()
                .names()
                .sorted()
                .flatMap(name -> orders.read(OrderId.ofJournal(name)).instructions())
                .filter(payout ->
                        payout.settlement().isPresent() && !transferOf(payout).isReported())
                .toList();
        Instruction first = payouts.get(0);
        TransferId contested = transferOf(payouts.get(1));

        // This is all that the keys know of a payout whose settlement was rewritten.
        claim(contested, first);
        assertThat(faults()).singleElement().satisfies(fault -> {
            assertThat(fault.version()).isEqualTo(first.lastStep().stamp().version());
            assertThat(fault.message()).contains("settles " + first.id() + " by a transfer that is not claimed");
        });

        claim(transferOf(first), first);
        assertThat(faults()).isEmpty();

        claim(TransferId.reported(contested.network(), contested.txHash(), "after " + contested), payouts.get(1));
        assertThat(faults()).isEmpty();
    }

    private void claim(TransferId transfer, Instruction payout) {
        storage.keys()
                .claims()
                .claim(transfer, new TransferClaims.Claim(payout.payment().orderId(), payout.id(), false));
    }

    private List<JournalCheck.Fault> faults() {
        return new JournalCrossCheck(storage)
                .claims(new OutflowClaims(orders, storage.keys().claims()), () -> {});
    }

    private static TransferId transferOf(Instruction payout) {
        return payout.settlement().orElseThrow().transfer().id();
    }
}
