package dev.holdfast.store.views;

import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.domain.order.Plan;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A payment as lists show it: a pay-in, or one of its instructions. */
public record ListedPayment(Payment payment, @Nullable Instruction instruction) {
    public static Stream<ListedPayment> allOf(Order order) {
        return Stream.concat(
                order.payments().stream().map(payment -> new ListedPayment(payment, null)),
                order.instructions().map(instruction -> new ListedPayment(instruction.payment(), instruction)));
    }

    public static Optional<ListedPayment> find(Order order, String id) {
        return allOf(order).filter(listed -> listed.id().equals(id)).findFirst();
    }

    public String id() {
        return instruction == null ? payment.id() : instruction.id();
    }

    public Status status() {
        return instruction == null ? payment.state().status() : instruction.status();
    }

    Instant createdAt() {
        return (instruction == null ? payment.opened() : instruction.created()).at();
    }

    /** The lists that it belongs in. The platform's fee withdrawals are no business of buyer or seller. */
    public Set<Scope> scopes() {
        if (instruction != null && instruction.plan().kind() == Plan.Kind.FEE) return Set.of(Scope.ALL);
        return Stream.of(
                        Scope.ALL,
                        new Scope(payment.terms().buyerId()),
                        new Scope(payment.terms().offer().sellerId()))
                .collect(Collectors.toUnmodifiableSet());
    }

    ListPartition.Side side() {
        return instruction == null ? ListPartition.Side.IN : ListPartition.Side.OUT;
    }
}
