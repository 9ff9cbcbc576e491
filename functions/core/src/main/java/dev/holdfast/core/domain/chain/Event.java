package dev.holdfast.core.domain.chain;

import java.util.List;

/** A log that is not a listed token's transfer, left undecoded for whoever knows its contract. */
public record Event(Address emitter, List<String> topics, String data, long logIndex) {
    private static final String TRANSFER = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";

    /** The ERC-20 log by which {@code contract} would report the transfer. */
    public static Event of(Transfer transfer, Address contract) {
        return new Event(
                contract,
                List.of(TRANSFER, word(transfer.from()), word(transfer.to())),
                "0x%064x".formatted(transfer.amount().units()),
                transfer.id().logIndex());
    }

    boolean reports(Transfer transfer) {
        Event expected = of(transfer, emitter);
        return topics.equals(expected.topics) && data.equals(expected.data);
    }

    private static String word(Address address) {
        return "0x" + "0".repeat(24) + address.value().substring(2);
    }
}
