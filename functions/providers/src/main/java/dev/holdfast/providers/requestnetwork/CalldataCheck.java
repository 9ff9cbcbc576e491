package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.providers.wire.Unreadable;
import java.util.List;
import java.util.Map;

/** Whether the calls that the API proposes do what we asked for, and nothing else. A pure function. */
public sealed interface CalldataCheck {
    /**
     * What the calls must do, all in one token.
     *
     * @param maxFee the most that the payer will add, for all items together
     */
    record Expected(Token token, Address payer, List<Item> items, Money maxFee) {
        public Expected {
            items = List.copyOf(items);
            if (!Bill.isSupported(token))
                throw new IllegalArgumentException("Request Network does not carry " + token.asset());
            if (items.isEmpty()
                    || items.stream().map(Item::reference).distinct().count() < items.size())
                throw new IllegalArgumentException("Expect at least one item, each with a reference of its own");
            if (!maxFee.asset().equals(token.asset())
                    || items.stream().anyMatch(item -> !item.amount().asset().equals(token.asset())))
                throw new IllegalArgumentException("Every amount must be in " + token.asset());
        }
    }

    record Item(Address recipient, Money amount, PaymentReference reference) {}

    /**
     * Safe to sign, once: the proxy pays a reference again each time that it is called.
     *
     * @param transactions our own exact approval, after a reset if the token needs one, and then the API's payment
     * @param fee what the payer adds on top of the items
     * @param fees the same, item by item
     */
    record Passed(
            List<UnsignedTransaction> transactions, Money fee, Map<PaymentReference, Money> fees, Address feeAddress)
            implements CalldataCheck {}

    record Refused(Reason reason, String detail) implements CalldataCheck {}

    enum Reason {
        UNREADABLE,
        WRONG_CHAIN,
        SENDS_NATIVE_COIN,
        NOT_ONE_PAYMENT,
        WRONG_TARGET,
        WRONG_TOKEN,
        WRONG_REFERENCE,
        WRONG_RECIPIENT,
        WRONG_AMOUNT,
        FEE_TOO_HIGH,
        FEE_WITHOUT_ADDRESS,
        WRONG_SPENDER,
        WRONG_APPROVAL_SIZE
    }

    static CalldataCheck of(List<ProposedCall> calls, Expected expected) {
        try {
            return new Inspection(expected).of(calls);
        } catch (Unreadable e) {
            return new Refused(Reason.UNREADABLE, e.reason());
        }
    }
}
