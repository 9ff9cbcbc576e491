package dev.holdfast.store.views;

import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.store.dynamo.Table;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;

/** Where the views' rows are. The table also holds rows of others, whose keys do not start with the prefix. */
final class ViewKeys {
    static final String PREFIX = "view#";
    static final Table.Key EPOCH = Table.Key.of(PREFIX + "epoch");
    static final String REVIEW = PREFIX + "review";
    static final String CHECKPOINTS = PREFIX + "place#";
    static final String TALLIES = PREFIX + "tally#";

    /** How many rows share the writes to one total. Changing it takes a rebuild. */
    private static final int SHARDS = 32;

    private static final int TAG_LENGTH = 24;

    private ViewKeys() {}

    /** Stands for an order where its id, which may be long, would make a row large. */
    static String tag(OrderId order) {
        return Sha256.ofFields(order.journal()).substring(0, TAG_LENGTH);
    }

    static Table.Key checkpoint(String tag) {
        return Table.Key.of(CHECKPOINTS + tag);
    }

    static String tallies(Scope scope) {
        return TALLIES + scope.key();
    }

    static Table.Key tally(Scope scope, Asset asset, OrderId order) {
        int shard = HexFormat.fromHexDigits(tag(order), 0, 4) % SHARDS;
        return new Table.Key(
                tallies(scope), shard + "#" + asset.network() + "#" + asset.token() + "#" + asset.decimals());
    }

    static String found(String term) {
        return PREFIX + "find#" + term.toLowerCase(Locale.ROOT);
    }

    static String fees(Asset asset) {
        return PREFIX + "fees#" + asset.network() + "#" + asset.token();
    }

    static String unswept(String network) {
        return PREFIX + "unswept#" + network;
    }

    /** Sorts by creation, and ties by id. */
    static String position(Instant createdAt, String id) {
        return Table.Key.sortable(createdAt.isBefore(Instant.EPOCH) ? Instant.EPOCH : createdAt) + "-" + id;
    }

    /** How an enum constant is spelled in keys and tallies. */
    static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
