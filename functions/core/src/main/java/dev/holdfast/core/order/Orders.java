package dev.holdfast.core.order;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Committer;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Outcome;
import dev.holdfast.core.journal.Rule;
import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.TransferClaims;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Reads and changes orders, found by their own id or by that of a payment or an instruction. */
public final class Orders {
    private final Committer<Order, OrderFact> committer;
    private final Directory directory;
    private final TransferClaims claims;

    public Orders(Ports ports) {
        this.committer = new Committer<>(ports.orderJournal(), ports.keys().idempotency(), ports.surroundings());
        this.directory = ports.keys().directory();
        this.claims = ports.keys().claims();
    }

    /** Decides about one payment. */
    @FunctionalInterface
    public interface PaymentRule {
        Decision<OrderFact> decide(Order order, Payment payment, Instant now);
    }

    public Order read(OrderId id) {
        return committer.read(id.journal(), () -> new Order(id));
    }

    public Optional<Payment> find(PaymentRef ref) {
        return read(ref.order()).findPayment(ref.paymentId());
    }

    /** The order that a payment or an instruction belongs to, with no check of who is asking. */
    public Optional<Order> containing(String id) {
        return directory.orderOf(id).map(this::read);
    }

    public Payment payment(Actor actor, String paymentId) {
        return visible(actor, read(locate(paymentId, "payment")), paymentId);
    }

    public Instruction instruction(String instructionId) {
        return existing(read(locate(instructionId, "instruction")), instructionId);
    }

    public Outcome<Order, OrderFact> change(OrderId id, Command command, Rule<Order, OrderFact> rule) {
        return change(id, command, List.of(rule));
    }

    public Outcome<Order, OrderFact> change(OrderId id, Command command, List<Rule<Order, OrderFact>> rules) {
        return committer.commit(
                id.journal(),
                () -> new Order(id),
                command,
                rules.stream().map(this::exceptImported).toList());
    }

    /** The rule runs only for an actor who may see the payment. */
    public Outcome<Order, OrderFact> changePayment(String paymentId, Command command, PaymentRule rule) {
        return change(
                locate(paymentId, "payment"),
                command,
                (order, now) -> rule.decide(order, visible(command.actor(), order, paymentId), now));
    }

    /** Like {@link #changePayment}, for callers that only need the payment afterwards. */
    public Payment update(String paymentId, Command command, PaymentRule rule) {
        return changePayment(paymentId, command, rule).state().payment(paymentId);
    }

    /** For commands that look at the chain before they commit: a repeat gets its first answer, whatever happened since. */
    public Optional<Payment> firstAnswer(Payment payment, Command command) {
        OrderId id = payment.orderId();
        return committer
                .firstAnswer(id.journal(), () -> new Order(id), command)
                .map(order -> order.payment(payment.id()));
    }

    public Outcome<Order, OrderFact> changeInstruction(String instructionId, Command command, InstructionRule rule) {
        return change(
                locate(instructionId, "instruction"),
                command,
                (order, now) -> rule.decide(order, existing(order, instructionId), now));
    }

    /** Decides about one instruction. */
    @FunctionalInterface
    public interface InstructionRule {
        Decision<OrderFact> decide(Order order, Instruction instruction, Instant now);
    }

    /** Whoever reports it, a transfer that an import has counted is not booked again. */
    private Rule<Order, OrderFact> exceptImported(Rule<Order, OrderFact> rule) {
        return (order, now) -> {
            Decision<OrderFact> decision = rule.decide(order, now);
            boolean repeats = decision.facts().stream()
                    .anyMatch(fact -> fact instanceof PaymentFact.TransferReceived received
                            && ImportedTransfers.repeats(
                                    claims, order, order.payment(received.paymentId()), received.arrival()));
            return repeats ? Decision.nothing() : decision;
        };
    }

    private OrderId locate(String id, String what) {
        return directory.orderOf(id).orElseThrow(() -> Refusal.notFound(what));
    }

    private static Payment visible(Actor actor, Order order, String paymentId) {
        return order.findPayment(paymentId)
                .filter(payment -> Access.maySee(actor, payment))
                .orElseThrow(() -> Refusal.notFound("payment"));
    }

    private static Instruction existing(Order order, String instructionId) {
        return order.findInstruction(instructionId).orElseThrow(() -> Refusal.notFound("instruction"));
    }
}
