package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.MadeGood;
import dev.holdfast.core.domain.order.Payment;
import java.util.List;
import java.util.Set;

/**
 * What the chain shows of one payment's money in one asset.
 *
 * @param arrived all that really reached it from outside the escrow
 * @param sweepable what lies in its deposit address and can be moved
 * @param stuck what lies there and cannot, or is in a lost wallet that nothing has replaced
 */
public record Backing(Money arrived, Money sweepable, Money stuck) {
    /** For a deposit address. What our own wallets sent to it is other orders' money, and what is not booked yet backs nothing. */
    public static Backing ofDeposit(
            Payment payment, Money received, Money unswept, boolean isFrozen, List<Address> ourWallets) {
        Asset asset = received.asset();
        Money fromOurselves = asset.sum(payment.arrivals().stream()
                .map(Arrival::transfer)
                .filter(transfer -> ourWallets.contains(transfer.from()))
                .map(Transfer::amount));
        Money unbooked = received.above(payment.booked(asset));
        Money arrived = received.minus(unbooked).above(fromOurselves);
        return new Backing(
                arrived, isFrozen ? asset.zero() : unswept, isFrozen ? unswept.above(unbooked) : asset.zero());
    }

    /**
     * For money at an address that no Teller counts, by those of its receipts that were read.
     *
     * @param contested the transfers that another payment has booked as well
     */
    public static Backing ofReceipts(Payment payment, List<Receipt> receipts, Set<Transfer> contested, Money frozen) {
        Asset asset = frozen.asset();
        Money arrived = payment.booked(asset);
        for (Receipt receipt : receipts) {
            Money shown = asset.sum(payment.transfersIn(receipt.hash())
                            .filter(transfer -> !contested.contains(transfer))
                            .map(Transfer::amount))
                    .min(receipt.paidTo(payment.rail().receiver(), asset));
            arrived =
                    arrived.above(asset.sum(payment.transfersIn(receipt.hash()).map(Transfer::amount))
                            .minus(shown));
        }
        return new Backing(arrived, asset.zero(), frozen);
    }

    /** Once its wallet is lost, a payment has only what the operator has put into the successor. */
    public Backing afterMove(Stranded stranded, boolean restIsReplaced) {
        // All that is stranded counts as stuck, whoever sent it, so that it holds up nothing else.
        Money all = arrived.plus(stranded.fromOurWallets());
        return new Backing(all, all.asset().zero(), restIsReplaced ? stranded.amount() : all);
    }

    /** How much of what the books count never arrived. */
    public Money neverArrived(Payment payment) {
        return counted(payment).above(arrived);
    }

    /** The same, together with what cannot be moved. */
    public Money missing(Payment payment) {
        return counted(payment).above(arrived.above(stuck));
    }

    /** How much of that the operator has put into {@code wallet}. It never covers money that came later and is stuck. */
    public Money madeGood(Payment payment, Address wallet) {
        MadeGood earlier = payment.madeGood(arrived.asset(), wallet);
        Money stuckSince =
                payment.booked(arrived.asset()).above(earlier.booked()).min(stuck);
        return earlier.amount().min(missing(payment).above(stuckSince));
    }

    /** What was booked and not written off since. */
    private Money counted(Payment payment) {
        Asset asset = arrived.asset();
        return payment.booked(asset).above(payment.adjustedInto(Account.OUTSIDE, asset));
    }
}
