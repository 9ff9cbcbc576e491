package dev.holdfast.store.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.store.dynamo.Format1;
import dev.holdfast.store.dynamo.JournalItems;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that are in use are not rebuilt, so the same journal must keep giving the same rows. */
class ProjectionTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            order-1, 4ebacc7a2414d87a
            order-2001, 594548230c896579
            order-6051, 04f833a0f54d7aaf
            # Imported
            order-473, b36bce4bce299062
            order-538, 3663147e21cee938
            order-2033, 0c617225d6007a51
            """)
    void aStoredOrderHasTheRowsThatTheFirstReleaseWrote(String purchaseRequestId, String digest) throws IOException {
        OrderId id = OrderId.registered(purchaseRequestId);
        var history = new JournalItems<>(OrderFact.class)
                .toHistory(id.journal(), Format1.journals().get(id.journal()));

        String[] keys = ProjectionHistory.of(id, history, 1).steps().stream()
                .flatMap(step -> step.links().keySet().stream().map(key -> key.partition() + " " + key.sort()))
                .distinct()
                .sorted()
                .toArray(String[]::new);

        assertThat(Sha256.ofFields(keys)).as(String.join("\n", keys)).startsWith(digest);
    }
}
