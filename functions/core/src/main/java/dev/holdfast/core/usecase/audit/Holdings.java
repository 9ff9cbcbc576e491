package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payout.Backing;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.DepositReadings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What the chain holds of one asset for the payments that one wallet must pay.
 *
 * @param paymentIds those whose own money is missing or frozen
 */
record Holdings(
        Address wallet, List<Payment> payments, Money inWallet, Money unswept, Money frozen, List<String> paymentIds) {
    /** Keeps the audit's outcome within one stored item. */
    private static final int MAX_TRACED = 20;

    /** A lost wallet's deposit addresses count for nothing, since they can be emptied only into it. */
    static Holdings read(
            Chain chain, Asset asset, Address wallet, List<Payment> payments, DepositReadings readings, long block) {
        Money inWallet = chain.balanceOf(asset, wallet, block);
        boolean walletIsFrozen = inWallet.isPositive()
                && !chain.refused(List.of(new Chain.Send(wallet, wallet, inWallet)), block)
                        .isEmpty();
        Map<String, Backing> backings = readings.backings(asset, payments);
        Money unswept = asset.zero();
        Money frozen = asset.zero();
        List<String> traced = new ArrayList<>();
        for (Payment payment : payments) {
            if (!payment.rail().hasDepositAddress()) continue;
            Backing backing = backings.get(payment.id());
            if (backing != null
                    && backing.missing(payment).exceeds(payment.madeGood(asset))
                    && traced.size() < MAX_TRACED) traced.add(payment.id());
            if (!payment.rail().escrowWallet().equals(wallet)) continue;
            // Money sent on the wrong chain can lie there before any Teller does.
            unswept = unswept.plus(
                    backing == null
                            ? chain.balanceOf(asset, payment.rail().receiver(), block)
                            : backing.sweepable().plus(backing.stuck()));
            if (backing != null) frozen = frozen.plus(backing.stuck());
        }
        return new Holdings(
                wallet, payments, inWallet, unswept, walletIsFrozen ? inWallet.plus(unswept) : frozen, traced);
    }

    Solvency.Line against(Money owed, long block) {
        List<Address> takenOver = payments.stream()
                .map(payment -> payment.rail().escrowWallet())
                .filter(own -> !own.equals(wallet))
                .distinct()
                .toList();
        return new Solvency.Line(wallet, block, owed, inWallet, unswept, frozen, paymentIds, takenOver);
    }
}
