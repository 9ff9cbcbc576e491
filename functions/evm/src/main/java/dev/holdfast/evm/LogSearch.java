package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Transfer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which logs to ask for, and which to keep. {@code wanted} has the last word, because nodes return logs that match no
 * filter, and because a filter may be left wide on purpose.
 *
 * @param topics the leading topics, which every filter has
 * @param recipients of a Transfer, spread over as many filters as it takes; empty where the search is not by recipient
 */
record LogSearch(List<Address> emitters, List<String> topics, Set<Address> recipients, Predicate<EventLog> wanted) {
    static LogSearch transfersTo(Network network, Set<Address> recipients) {
        return transfers(
                network, List.of(EventLog.TRANSFER), recipients, transfer -> recipients.contains(transfer.to()));
    }

    static LogSearch transfersFrom(Network network, Address sender) {
        return transfers(
                network,
                List.of(EventLog.TRANSFER, Abi.addressWord(sender)),
                Set.of(),
                transfer -> transfer.from().equals(sender));
    }

    static LogSearch event(Address emitter, String event, String firstField) {
        List<String> topics = List.of(event, firstField);
        return new LogSearch(
                List.of(emitter),
                topics,
                Set.of(),
                log -> log.emitter().equals(emitter)
                        && log.topics().stream().limit(2).toList().equals(topics));
    }

    /** Bounds are always numbers: "latest" is a different block on each backend. No recipients means any. */
    Call<List<EventLog>> inRange(long from, long to, List<Address> someRecipients) {
        return call(Map.of("fromBlock", Eth.number(from), "toBlock", Eth.number(to)), someRecipients);
    }

    /** A node that lacks the block must refuse this, where it might answer a range with an empty list. */
    Call<List<EventLog>> inBlock(Block block, List<Address> someRecipients) {
        return call(Map.of("blockHash", block.hash()), someRecipients);
    }

    private Call<List<EventLog>> call(Map<String, String> blocks, List<Address> someRecipients) {
        var positions = new ArrayList<@Nullable Object>(topics);
        if (!someRecipients.isEmpty()) {
            positions.add(null); // from any sender
            positions.add(someRecipients.stream().map(Abi::addressWord).toList());
        }
        var filter = new HashMap<String, Object>(blocks);
        filter.put("address", emitters.stream().map(Address::value).toList());
        filter.put("topics", positions);
        return Eth.logs(filter);
    }

    private static LogSearch transfers(
            Network network, List<String> topics, Set<Address> recipients, Predicate<Transfer> wanted) {
        return new LogSearch(
                Tokens.addresses(network),
                topics,
                recipients,
                log -> log.asTransfer(network).filter(wanted).isPresent());
    }
}
