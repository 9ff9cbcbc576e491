package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.evm.NodeFault.Kind;
import java.time.Duration;
import java.util.List;

/** Finds out how much of a range one node will serve at once, and in what shape, and reads that much. */
final class LogPager {
    /**
     * A filter of 500 recipients is a paid call and 35 kB of request. That is taken to cost as much as downloading this
     * much of a busy token's traffic, so a range shorter than this per filter is read unfiltered and matched here.
     */
    private static final Duration TRAFFIC_WORTH_ONE_FILTER = Duration.ofSeconds(5);

    private static final List<List<Address>> ONE_OPEN_FILTER = List.of(List.of());

    private final Session session;
    private final Node node;
    private final LogSearch search;
    private final Duration blockTime;
    private int blocks;
    private int recipientsPerFilter;
    private boolean unfilteredRefused;

    private LogPager(Session session, LogSearch search, Duration blockTime, long blocksAskedFor) {
        this.session = session;
        this.node = session.node();
        this.search = search;
        this.blockTime = blockTime;
        this.blocks = (int) Math.min(blocksAskedFor, node.blockRange.get());
        this.recipientsPerFilter = Math.min(search.recipients().size(), node.recipientsPerFilter.get());
    }

    static LogPage firstPage(Session session, LogSearch search, Duration blockTime, long from, long to) {
        return new LogPager(session, search, blockTime, to - from + 1).read(from);
    }

    /** Ends, because every refusal that is not thrown makes the next request smaller. */
    private LogPage read(long from) {
        int knownRange = node.blockRange.get();
        for (boolean probing = false; ; probing = true) {
            boolean unfiltered = isCheaperUnfiltered();
            List<List<Address>> filters = unfiltered || search.recipients().isEmpty()
                    ? ONE_OPEN_FILTER
                    : Chunks.of(List.copyOf(search.recipients()), recipientsPerFilter);
            try {
                // After a refusal, one filter finds the next refusal as well as twenty would.
                if (probing && filters.size() > 1) session.ask(search.inRange(from, from + blocks - 1, filters.get(0)));
                LogPage page = LogPage.read(session, search, filters, from, from + blocks - 1);
                node.blockRange.accepted(blocks);
                if (!unfiltered) node.recipientsPerFilter.accepted(recipientsPerFilter);
                return page;
            } catch (NodeFault fault) {
                if (unfiltered && giveUpUnfiltered(fault.kind())) continue;
                if (shrink(fault.kind())) continue;
                // Refusing even one block means that the range was never the trouble: eth_getLogs is off.
                if (fault.kind() == Kind.REFUSED) node.blockRange.set(knownRange);
                // The range may have been too heavy. Another node is the better bet now, and a lighter range later.
                if (fault.kind() == Kind.TIMED_OUT) node.blockRange.refused(blocks);
                throw fault;
            }
        }
    }

    private boolean isCheaperUnfiltered() {
        if (unfilteredRefused || search.recipients().size() <= recipientsPerFilter) return false;
        int filters = (search.recipients().size() + recipientsPerFilter - 1) / recipientsPerFilter;
        return blockTime.multipliedBy(blocks).compareTo(TRAFFIC_WORTH_ONE_FILTER.multipliedBy(filters)) <= 0
                && node.takesUnfiltered(blocks, session.now());
    }

    private boolean giveUpUnfiltered(Kind refusal) {
        if (refusal != Kind.TOO_MANY_RESULTS && refusal != Kind.REFUSED && refusal != Kind.TIMED_OUT) return false;
        node.refusedUnfiltered(blocks, session.now());
        unfilteredRefused = true;
        return true;
    }

    /** An error in words that we do not know is treated as a range cap, which it most often is. */
    private boolean shrink(Kind refusal) {
        return switch (refusal) {
            case RANGE_TOO_WIDE, REFUSED -> fewerBlocks();
            case TOO_MANY_RESULTS -> fewerBlocks() || fewerRecipients();
            case TOO_MANY_TOPICS -> fewerRecipients();
            default -> false;
        };
    }

    private boolean fewerBlocks() {
        if (blocks == 1) return false;
        blocks = node.blockRange.refused(blocks);
        return true;
    }

    private boolean fewerRecipients() {
        if (recipientsPerFilter <= 1) return false;
        recipientsPerFilter = node.recipientsPerFilter.refused(recipientsPerFilter);
        return true;
    }
}
