package dev.holdfast.fanout.sockets;

import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Who listens on which channel. Each subscription is stored twice, to be found from either side. */
public record Subscriptions(Table table) {
    /** API Gateway cuts a connection at two hours, and may never report it. */
    private static final Duration LIFE = Duration.ofHours(3);

    public record Subscription(Connection connection, String channel) {
        private Table.Key byChannel() {
            return new Table.Key(channelPartition(channel), connection.id());
        }

        private Table.Key byConnection() {
            return new Table.Key(connectionPartition(connection.id()), Sha256.ofFields(channel));
        }
    }

    void add(Connection connection, List<String> channels) {
        Instant dropAfter = connection.openedAt().plus(LIFE);
        table.putAll(channels.stream()
                .map(channel -> new Subscription(connection, channel))
                .flatMap(subscription -> Stream.of(subscription.byConnection(), subscription.byChannel())
                        .map(key -> Row.expiring(key, subscription, dropAfter)))
                .toList());
    }

    List<Subscription> on(String channel) {
        return table.query(Range.all(channelPartition(channel)), Subscription.class)
                .toList();
    }

    List<Subscription> of(String connectionId) {
        return table.query(Range.all(connectionPartition(connectionId)), Subscription.class)
                .toList();
    }

    void remove(Subscription subscription) {
        table.delete(subscription.byChannel());
        table.delete(subscription.byConnection());
    }

    void removeAll(String connectionId) {
        of(connectionId).forEach(this::remove);
    }

    private static String channelPartition(String channel) {
        return "socket-channel#" + channel;
    }

    private static String connectionPartition(String connectionId) {
        return "socket#" + connectionId;
    }
}
