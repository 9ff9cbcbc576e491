package dev.holdfast.core.usecase.audit;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payout.Backing;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.DepositReadings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the chain holds of one asset for the payments that one wallet must pay.
 *
 * @param unbooked what has reached their deposit addresses and is not in their books yet
 * @param paymentIds those whose own money is missing or frozen
 */
record Holdings(
        Address wallet,
        List<Payment> payments,
        Money inWallet,
        Money unswept,
        Money frozen,
        Money unbooked,
        List<String> paymentIds) {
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
        Money unbooked = asset.zero();
        List<String> traced = new ArrayList<>();
        for (Payment payment : payments) {
            if (!payment.rail().hasDepositAddress()) continue;
            Backing backing = backings.get(payment.id());
            if (!payment.rail().escrowWallet().equals(wallet)) continue;
            if (backing != null
                    && backing.missing(payment).exceeds(backing.madeGood(payment, wallet))
                    && traced.size() < MAX_TRACED) traced.add(payment.id());
            // Money sent on the wrong chain can lie there before any Teller does.
            unswept = unswept.plus(
                    backing == null
                            ? chain.balanceOf(asset, payment.rail().receiver(), block)
                            : backing.sweepable().plus(backing.stuck()));
            if (backing == null) continue;
            frozen = frozen.plus(backing.stuck());
            unbooked = unbooked.plus(
                    requireNonNull(readings.read(asset, List.of(payment)).get(payment.id()))
                            .received()
                            .above(payment.booked(asset)));
        }
        return new Holdings(
                wallet,
                payments,
                inWallet,
                unswept,
                walletIsFrozen ? inWallet.plus(unswept) : frozen,
                unbooked,
                traced);
    }

    /** Money that may yet turn out to be a buyer's cannot stand in for a lost wallet's. */
    Solvency.Line against(Money owed, Set<Transfer> unclaimed, long block) {
        Money spokenFor = unbooked.plus(owed.asset()
                .sum(unclaimed.stream()
                        .filter(transfer -> transfer.to().equals(wallet) && transfer.blockNumber() <= block)
                        .map(Transfer::amount)));
        boolean covers = inWallet.plus(unswept).above(frozen).covers(owed.plus(spokenFor));
        List<Address> takenOver = payments.stream()
                .map(payment -> payment.rail().escrowWallet())
                .filter(own -> covers && !own.equals(wallet))
                .distinct()
                .toList();
        return new Solvency.Line(wallet, block, owed, inWallet, unswept, frozen, paymentIds, takenOver);
    }
}
