package dev.holdfast.fanout;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.runtime.Log;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** One log line per commit, whichever function made it, so that a search for an id tells its whole story. */
final class CommitLog {
    private CommitLog() {}

    static void write(OrderId id, History<OrderFact> history, long afterVersion, Log log) {
        if (afterVersion >= history.version()) return;
        Order order = history.replay(new Order(id));
        for (Commit<OrderFact> commit : history.commits()) {
            if (commit.version() > afterVersion) log.info("Committed", fieldsOf(commit, order, id));
        }
    }

    private static Map<String, Object> fieldsOf(Commit<OrderFact> commit, Order order, OrderId id) {
        List<OrderFact> facts = commit.decision().facts();
        Set<String> payments = new TreeSet<>();
        Set<String> instructions = new TreeSet<>();
        commit.decision().postings().forEach(posting -> payments.add(posting.paymentId()));
        for (OrderFact fact : facts) {
            if (fact instanceof PaymentFact about) payments.add(about.paymentId());
            if (fact instanceof InstructionFact about) instructions.add(about.instructionId());
        }
        order.instructions()
                .filter(instruction -> instructions.contains(instruction.id()))
                .map(Instruction::payment)
                .forEach(payment -> payments.add(payment.id()));
        return Map.of(
                "orderId", id.purchaseRequestId(),
                "paymentId", String.join(" ", payments),
                "instructionId", String.join(" ", instructions),
                "version", commit.version(),
                "source", commit.command().source(),
                "facts",
                        facts.stream()
                                .map(fact -> fact.getClass().getSimpleName())
                                .collect(Collectors.joining(" ")));
    }
}
