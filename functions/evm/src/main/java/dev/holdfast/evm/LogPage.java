package dev.holdfast.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.evm.NodeFault.Kind;
import java.util.ArrayList;
import java.util.List;

/** The wanted logs of a range, from a node that showed that it has the range's {@code last} block. */
record LogPage(Block last, List<EventLog> logs) {
    private static final int FILTERS_PER_BATCH = 20;

    /**
     * A node that is behind answers a range it lacks with an empty list and no error. So each batch opens by asking for
     * the last block's header: asked afterwards, the node might have caught up in between.
     */
    static LogPage read(Session session, LogSearch search, List<List<Address>> filters, long from, long to) {
        Header last = null;
        boolean heardOfLastBlock = false;
        var wanted = new ArrayList<EventLog>();
        for (List<List<Address>> batch : Chunks.of(filters, FILTERS_PER_BATCH)) {
            Call<Header> proof = last == null ? Eth.header(to) : Eth.header(last.block());
            List<Call<List<EventLog>>> calls = batch.stream()
                    .map(recipients -> search.inRange(from, to, recipients))
                    .toList();
            Session.Answers answers = session.ask(proof, calls);
            last = answers.to(proof);
            for (Call<List<EventLog>> call : calls) {
                for (EventLog log : answers.to(call)) {
                    if (log.blockNumber() == to
                            && !log.blockHash().equals(last.block().hash()))
                        throw new NodeFault(Kind.BEHIND, "logs from another block " + to);
                    heardOfLastBlock |= log.blockNumber() == to;
                    if (log.blockNumber() >= from
                            && log.blockNumber() <= to
                            && search.wanted().test(log)) wanted.add(log);
                }
            }
        }
        requireNonNull(last);
        if (!heardOfLastBlock && filters.size() == 1 && !search.recipients().isEmpty())
            challengeSilence(session, search, filters.get(0), last);
        return new LogPage(last.block(), EventLog.inChainOrder(wanted));
    }

    static LogPage read(Session session, LogSearch search, Block block) {
        Call<Header> proof = Eth.header(block);
        Call<List<EventLog>> call = search.inBlock(block, List.of());
        Session.Answers answers = session.ask(proof, List.of(call));
        Block proven = answers.to(proof).block();
        List<EventLog> wanted = answers.to(call).stream()
                .filter(log -> log.blockHash().equals(proven.hash()))
                .filter(search.wanted())
                .toList();
        return new LogPage(proven, EventLog.inChainOrder(wanted));
    }

    /**
     * A balancer may split a batch, and a node's log index may trail its headers. If the Bloom filter suggests that the
     * last block had something to say, it is asked for again by hash. A busy chain's filter suggests that nearly
     * always, so this is done only where it costs one call.
     */
    private static void challengeSilence(Session session, LogSearch search, List<Address> recipients, Header last) {
        boolean suspicious = search.topics().stream().allMatch(last::mayHaveLogged)
                && search.emitters().stream().map(Address::value).anyMatch(last::mayHaveLogged)
                && (recipients.isEmpty()
                        || recipients.stream().map(Abi::addressWord).anyMatch(last::mayHaveLogged));
        if (suspicious && !session.ask(search.inBlock(last.block(), recipients)).isEmpty())
            throw new NodeFault(
                    Kind.BEHIND, "it withheld logs of block " + last.block().number());
    }
}
