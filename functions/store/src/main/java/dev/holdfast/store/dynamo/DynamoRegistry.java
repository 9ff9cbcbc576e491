package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.store.Registry;
import java.util.List;

/** One small partition, read whole. */
record DynamoRegistry(Table table) implements Registry {
    private static final String PARTITION = "registry";
    private static final String ASSET = "asset#";
    private static final String WALLET = "wallet#";
    private static final String MOVE = "move#";

    @Override
    public Register read() {
        List<Table.Row> rows = table.query(Table.Range.all(PARTITION)).toList();
        return new Register(
                valuesIn(rows, ASSET, KnownAsset.class),
                valuesIn(rows, WALLET, KnownWallet.class),
                valuesIn(rows, MOVE, CustodyMove.class));
    }

    @Override
    public KnownAsset add(KnownAsset known) {
        return table.claim(
                Table.Row.of(
                        key(ASSET + known.asset().network() + "#"
                                + known.asset().token()),
                        known),
                KnownAsset.class);
    }

    @Override
    public void add(KnownWallet wallet) {
        table.put(Table.Row.of(key(WALLET + wallet.network() + "#" + wallet.address()), wallet));
    }

    /** Nothing is newer than an agreed move. */
    @Override
    public void store(CustodyMove move) {
        long revision = move.isAgreed() ? Long.MAX_VALUE : move.asked().at().toEpochMilli();
        table.putIfNewer(Table.Row.of(key(MOVE + move.lost()), move, revision));
    }

    private static Table.Key key(String sort) {
        return new Table.Key(PARTITION, sort);
    }

    private static <T> List<T> valuesIn(List<Table.Row> rows, String prefix, Class<T> type) {
        return rows.stream()
                .filter(row -> row.key().sort().startsWith(prefix))
                .map(row -> row.value(type))
                .toList();
    }
}
