package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.evm.NodeFault.Kind;
import java.util.List;
import java.util.Optional;

/** Reads one node's head and finalized block. */
final class Tips {
    private Tips() {}

    static Tip read(Session session, int fallbackDepth) {
        // In this order, a block mined between the two answers cannot put finality above the head.
        Call<Header> finalizedCall = Eth.header(Eth.FINALIZED);
        Call<Header> headCall = Eth.header(Eth.LATEST);
        Session.Answers answers = session.ask(finalizedCall, List.of(headCall));
        Block head = answers.to(headCall).block();
        Block finalized = tagged(session.node(), answers, finalizedCall)
                .orElseGet(() -> session.ask(Eth.header(Math.max(0, head.number() - fallbackDepth)))
                        .block());
        if (finalized.number() > head.number())
            throw new NodeFault(Kind.BEHIND, "its finalized block is above its head");
        return new Tip(head, finalized);
    }

    /** Empty only if the node lacks the tag. While finality stalls, a depth would call blocks final that are not. */
    private static Optional<Block> tagged(Node node, Session.Answers answers, Call<Header> finalizedCall) {
        try {
            Block finalized = answers.to(finalizedCall).block();
            node.hasServedFinalized = true;
            return Optional.of(finalized);
        } catch (NodeFault fault) {
            boolean rejectsTag =
                    answers.errorOf(finalizedCall).filter(NodeFault::rejectsTag).isPresent();
            boolean neverHadOne = fault.kind() == Kind.BEHIND && !node.hasServedFinalized;
            if (rejectsTag || neverHadOne) return Optional.empty();
            throw fault;
        }
    }
}
