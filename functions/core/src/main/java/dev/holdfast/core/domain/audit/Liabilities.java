package dev.holdfast.core.domain.audit;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import java.util.List;
import java.util.stream.Stream;

/** What a payment's books expect the chain to hold. */
public final class Liabilities {
    private Liabilities() {}

    /** Whether it is owed something, or may have something in its deposit address. */
    public static boolean involveMoney(Payment payment) {
        return payment.allFunds().stream()
                .anyMatch(funds -> funds.inCustody().isPositive() || mayBeUnswept(payment, funds));
    }

    /** Takes out what was booked from later blocks, and puts back what was paid in them. */
    public static Money owedAt(Payment payment, Asset asset, long block) {
        Money paidLater = asset.sum(payment.instructions().stream()
                .flatMap(instruction -> instruction.settlement().stream())
                .filter(settlement -> settlement.transfer().blockNumber() > block)
                .flatMap(settlement -> Stream.concat(
                        Stream.of(settlement.transfer().amount()), Stream.ofNullable(settlement.providerFee()))));
        return payment.funds(asset).inCustody().plus(paidLater).above(receivedAfter(payment, asset, block));
    }

    /** What open instructions may have sent already. */
    public static Money handedOut(List<Payment> payments, Asset asset) {
        return asset.sum(payments.stream()
                .flatMap(payment -> payment.instructions().stream())
                .filter(instruction ->
                        instruction.isOpen() && instruction.signingTerms().isPresent())
                .map(instruction -> instruction.plan().cost()));
    }

    /** A Teller payout empties the deposit address, so only what came after the last one can still be there. */
    private static boolean mayBeUnswept(Payment payment, Funds funds) {
        long lastSweep = payment.instructions().stream()
                .filter(instruction -> instruction.plan().method() == Plan.Method.TELLER
                        && instruction.plan().sweeps(payment)
                        && instruction.plan().asset().equals(funds.asset()))
                .flatMap(instruction -> instruction.settlement().stream())
                .mapToLong(settlement -> settlement.transfer().blockNumber())
                .max()
                .orElse(-1);
        return payment.rail().hasDepositAddress()
                && receivedAfter(payment, funds.asset(), lastSweep - 1).isPositive();
    }

    public static Money receivedAfter(Payment payment, Asset asset, long block) {
        Money transfers = asset.sum(payment.arrivals().stream()
                .map(Arrival::transfer)
                .filter(transfer -> transfer.blockNumber() > block)
                .map(Transfer::amount));
        Dust dust = payment.dust(asset);
        return dust.throughBlock() > block ? transfers.plus(dust.total()) : transfers;
    }
}
