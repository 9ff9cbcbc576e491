package dev.holdfast.core.usecase.journal;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.port.store.Directory;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads and changes orders, found by their own id or by that of a payment or an instruction. */
public record Orders(Committer<Order, OrderFact> committer, Directory directory) {

    /** A {@link Rule} about one payment or one instruction of the order. */
    @FunctionalInterface
    public interface RuleAbout<T> {
        Decision<OrderFact> decide(Order order, T subject, Instant now);
    }

    /** A {@link Gatherer} for such a rule. */
    @FunctionalInterface
    public interface GathererAbout<T> {
        RuleAbout<T> gather(Order order, T subject, Instant now);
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

    /**
     * For commands that look at the chain before they commit: a repeat gets its first answer, whatever happened since.
     */
    public Optional<Payment> firstAnswer(Payment payment, Command command) {
        OrderId id = payment.orderId();
        return committer
                .firstAnswer(id.journal(), () -> new Order(id), command)
                .map(order -> order.payment(payment.id()));
    }

    public Payment reread(Payment payment) {
        return read(payment.orderId()).payment(payment.id());
    }

    public Outcome<Order, OrderFact> change(OrderId id, Command command, Rule<Order, OrderFact> rule) {
        return changeOnEvidence(id, command, (order, now) -> List.of(rule));
    }

    /** One commit, in which the second rule sees the effect of the first. */
    public Outcome<Order, OrderFact> changeInSteps(
            OrderId id, Command command, Rule<Order, OrderFact> first, Rule<Order, OrderFact> second) {
        return changeOnEvidence(id, command, (order, now) -> List.of(first, second));
    }

    public Outcome<Order, OrderFact> changeOnEvidence(
            OrderId id, Command command, Gatherer<Order, OrderFact> gatherer) {
        return committer.commit(id.journal(), () -> new Order(id), command, gatherer);
    }

    /** Nothing is gathered or decided for an actor who may not see the payment. */
    public Outcome<Order, OrderFact> changePaymentOnEvidence(
            String paymentId, Command command, GathererAbout<Payment> gatherer) {
        return changeAbout(
                locate(paymentId, "payment"), command, order -> visible(command.actor(), order, paymentId), gatherer);
    }

    /** Like {@link #changePaymentOnEvidence}, for callers that only need the payment afterwards. */
    public Payment updateOnEvidence(String paymentId, Command command, GathererAbout<Payment> gatherer) {
        return changePaymentOnEvidence(paymentId, command, gatherer).state().payment(paymentId);
    }

    public Payment update(String paymentId, Command command, RuleAbout<Payment> rule) {
        return updateOnEvidence(paymentId, command, (order, payment, now) -> rule);
    }

    /** For an admin who is no party to the payment. */
    public Payment updateAsAdmin(String paymentId, Command command, RuleAbout<Payment> rule) {
        return changeAsAdmin(paymentId, command, (order, payment, now) -> rule)
                .state()
                .payment(paymentId);
    }

    public Outcome<Order, OrderFact> changeAsAdmin(String paymentId, Command command, GathererAbout<Payment> gatherer) {
        command.actor().require(Actor.Role.ADMIN);
        return changePaymentOnEvidence(paymentId, command, (order, payment, now) -> {
            Access.requireImpartial(command.actor(), payment);
            return gatherer.gather(order, payment, now);
        });
    }

    /** For a payment that the service itself has found, so nobody's access is checked. */
    public Payment updateFound(PaymentRef ref, Command command, Rule<Payment, OrderFact> rule) {
        return change(ref.order(), command, (order, now) -> rule.decide(order.payment(ref.paymentId()), now))
                .state()
                .payment(ref.paymentId());
    }

    /** For an admin who is no party to the instruction's payment. */
    public Instruction updateInstructionOnEvidence(
            String instructionId, Command command, GathererAbout<Instruction> gatherer) {
        command.actor().require(Actor.Role.ADMIN);
        return changeAbout(
                        locate(instructionId, "instruction"),
                        command,
                        order -> existing(order, instructionId),
                        (order, instruction, now) -> {
                            Access.requireImpartial(command.actor(), instruction.payment());
                            return gatherer.gather(order, instruction, now);
                        })
                .state()
                .instruction(instructionId);
    }

    public Instruction updateInstruction(String instructionId, Command command, RuleAbout<Instruction> rule) {
        return updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> rule);
    }

    /** For an instruction that the service itself has found. */
    public Instruction updateFound(
            Instruction found, Command command, Function<Instruction, Decision<OrderFact>> rule) {
        return change(found.payment().orderId(), command, (order, now) -> rule.apply(order.instruction(found.id())))
                .state()
                .instruction(found.id());
    }

    private <T> Outcome<Order, OrderFact> changeAbout(
            OrderId id, Command command, Function<Order, T> subject, GathererAbout<T> gatherer) {
        return changeOnEvidence(id, command, (order, now) -> {
            RuleAbout<T> rule = gatherer.gather(order, subject.apply(order), now);
            return List.of((current, at) -> rule.decide(current, subject.apply(current), at));
        });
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
