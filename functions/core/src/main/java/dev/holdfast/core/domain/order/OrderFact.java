package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Stamp;
import java.util.List;

/**
 * Something that happened to an order. Facts are stored under their record and component names, so a released name can
 * never change.
 */
public sealed interface OrderFact permits OrderFact.OrderRegistered, PaymentFact, InstructionFact, ImportFact {
    void applyTo(Order order, Stamp stamp);

    /** The marketplace stated the buyer and the offers, replacing what it said before. */
    record OrderRegistered(String buyerId, List<Offer> offers) implements OrderFact {
        @Override
        public void applyTo(Order order, Stamp stamp) {
            order.register(buyerId, offers);
        }
    }
}
