package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Stamp;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Something that an older system recorded. It takes effect under that system's dates. */
public sealed interface ImportFact extends OrderFact {
    /** Opens a payment, or starts an imported one afresh if it has never had money. */
    record PaymentImported(Terms terms, Origin origin) implements ImportFact {
        @Override
        public void applyTo(Order order, Stamp stamp) {
            Payment payment = new Payment(order.id(), terms, dated(stamp, origin.createdAt()));
            payment.origin = origin;
            payment.updated = dated(stamp, origin.updatedAt());
            order.findPayment(payment.id()).ifPresent(earlier -> {
                if (earlier.origin == null || !earlier.entries().isEmpty())
                    throw new IllegalStateException("Payment " + earlier.id() + " cannot be imported afresh");
                payment.metadata.putAll(earlier.metadata);
                payment.refundAddresses = earlier.refundAddresses;
                order.remove(earlier);
            });
            order.add(payment);
        }
    }

    /** The old record of a payment that has books has changed, or has come into doubt. */
    record ImportRevised(String paymentId, Origin origin) implements ImportFact {
        @Override
        public void applyTo(Order order, Stamp stamp) {
            Payment payment = order.payment(paymentId);
            payment.origin = origin;
            payment.updated = stamp;
        }
    }

    /** An old payout, in place of any earlier import of it. It is over: settled, failed or cancelled. */
    record PayoutImported(
            Plan plan, Instruction.State state, @Nullable Settlement settlement, Origin origin) implements ImportFact {
        @Override
        public void applyTo(Order order, Stamp stamp) {
            Payment payment = order.payment(plan.paymentId());
            Instruction instruction = new Instruction(payment, plan, dated(stamp, origin.createdAt()));
            instruction.moveTo(
                    state, dated(stamp, settlement == null ? origin.updatedAt() : settlement.minedAt()), null);
            instruction.origin = origin;
            instruction.settlement = settlement;
            if (settlement != null)
                instruction.txHash = settlement.transfer().id().txHash();
            order.payments()
                    .forEach(each -> each.instructions.removeIf(
                            earlier -> earlier.origin != null && earlier.id().equals(instruction.id())));
            payment.instructions.add(instruction);
        }
    }

    record Backdated(Instant at, PaymentFact what) implements ImportFact {
        @Override
        public void applyTo(Order order, Stamp stamp) {
            what.applyTo(order.payment(what.paymentId()), dated(stamp, at));
        }
    }

    private static Stamp dated(Stamp stamp, Instant at) {
        return new Stamp(stamp.version(), at, stamp.actor());
    }
}
