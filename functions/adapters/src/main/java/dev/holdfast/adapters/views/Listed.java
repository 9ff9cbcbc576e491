package dev.holdfast.adapters.views;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.domain.order.Plan;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A payment as lists show it: a pay-in, or one of its instructions. */
public record Listed(Payment payment, @Nullable Instruction instruction) {
    public static Stream<Listed> allOf(Order order) {
        return Stream.concat(
                order.payments().stream().map(payment -> new Listed(payment, null)),
                order.instructions().map(instruction -> new Listed(instruction.payment(), instruction)));
    }

    public static Optional<Listed> find(Order order, String id) {
        return allOf(order).filter(listed -> listed.id().equals(id)).findFirst();
    }

    public String id() {
        return instruction == null ? payment.id() : instruction.id();
    }

    public Status status() {
        return instruction == null ? payment.state().status() : PaymentJson.statusOf(instruction);
    }

    public ObjectNode json() {
        return instruction == null ? PaymentJson.of(payment) : PaymentJson.of(instruction);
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

    Shelf.Side side() {
        return instruction == null ? Shelf.Side.IN : Shelf.Side.OUT;
    }
}
