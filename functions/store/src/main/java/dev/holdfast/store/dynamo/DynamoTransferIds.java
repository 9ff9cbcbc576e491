package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.port.store.TransferIds;
import java.util.Optional;

/** Two rows per transfer, never deleted: one reserves the id, and the other leads to it. */
record DynamoTransferIds(Table table) implements TransferIds {
    @Override
    public Optional<TransferId> find(String fingerprint) {
        return table.get(key(fingerprint), TransferId.class);
    }

    @Override
    public Optional<TransferId> pin(String fingerprint, TransferId id) {
        String holder = table.claim(Table.Row.of(Table.Key.of("index#" + id), fingerprint), String.class);
        return holder.equals(fingerprint)
                ? Optional.of(table.claim(Table.Row.of(key(fingerprint), id), TransferId.class))
                : Optional.empty();
    }

    private static Table.Key key(String fingerprint) {
        return Table.Key.of("fingerprint#" + fingerprint);
    }
}
