package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.port.store.TransferClaims;
import java.util.Optional;

/** One row per transfer, never deleted. */
record DynamoTransferClaims(Table table) implements TransferClaims {
    @Override
    public Claim claim(TransferId transfer, Claim claim) {
        return table.claim(Table.Row.of(key(transfer), claim), Claim.class);
    }

    @Override
    public Optional<Claim> find(TransferId transfer) {
        return table.get(key(transfer), Claim.class);
    }

    private static Table.Key key(TransferId transfer) {
        return Table.Key.of("transfer#" + transfer);
    }
}
