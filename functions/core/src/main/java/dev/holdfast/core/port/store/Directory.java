package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentRef;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Leads from ids and addresses to orders. Entries are kept for good. */
public interface Directory {
    /**
     * Lists a new payment or instruction under its task's subject, puts the task on the {@link TaskQueue} and any deposit
     * address on the {@link WatchList}. It is one call, since a buyer is waiting.
     */
    void register(Task task, @Nullable Watch watch);

    /** The order of a payment or an instruction. */
    Optional<OrderId> orderOf(String id);

    Optional<PaymentRef> ownerOfDepositAddress(Address address);

    /** {@code subject} may name an instruction instead of a payment. */
    void alias(Alias alias, PaymentRef subject);

    Optional<PaymentRef> find(Alias alias);

    void addPayer(Address wallet, PaymentRef payment);

    /** The payments that this wallet may have signed for. */
    List<PaymentRef> paymentsOfPayer(Address wallet);
}
