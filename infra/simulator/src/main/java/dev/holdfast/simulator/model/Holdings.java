package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.memory.Blockchain;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the escrow wallets really hold against what they owe, and so what an audit must say. */
public final class Holdings {
    private final Rules rules;
    private final Evidence evidence;
    private final Circumstances circumstances;
    private final Collection<Escrow> escrows;
    private final Set<TxHash> unasked = new HashSet<>();
    private final Set<TxHash> thefts = new HashSet<>();
    private final Set<Asset> endangered = new HashSet<>();
    private Instant movedAt = Instant.MAX;

    Holdings(Rules rules, Evidence evidence, Circumstances circumstances, Collection<Escrow> escrows) {
        this.rules = rules;
        this.evidence = evidence;
        this.circumstances = circumstances;
        this.escrows = escrows;
    }

    /** The wallet sends back money that was no order's. */
    public void sentBack(TxHash hash) {
        unasked.add(hash);
    }

    public void stolen(TxHash hash) {
        unasked.add(hash);
        thefts.add(hash);
    }

    public void custodyMoved(Address lost, Instant at) {
        circumstances.begin(new Circumstances.Lost(lost));
        movedAt = at;
    }

    /** What was booked to a lost wallet after the move. Its thief could send that again and again, so nobody takes it over. */
    public BigInteger stranded(Escrow escrow, Asset asset) {
        if (!circumstances.holds(new Circumstances.Lost(escrow.wallet()))) return BigInteger.ZERO;
        return escrow.balances(asset).receipts.entrySet().stream()
                .filter(receipt -> isAfterMove(receipt.getKey()))
                .map(Map.Entry::getValue)
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    /** From now on a shortfall in the asset is no false alarm. */
    public void endanger(Asset asset) {
        endangered.add(asset);
    }

    public boolean isEndangered(Asset asset) {
        return endangered.contains(asset);
    }

    /** Whether more was stolen from a wallet in use than all the spare money could make up for. */
    public boolean isSurelyShort(Asset asset) {
        long finalized = evidence.chainOf(asset).finalized();
        BigInteger stolen = Evidence.sum(evidence.mined(asset)
                .filter(transfer -> transfer.blockNumber() <= finalized && isTheftFromWalletInUse(transfer)));
        return stolen.compareTo(unbooked(asset, rules.wallets()::contains)) > 0;
    }

    /** Exact only while all is final and booked. */
    public BigInteger shortfall(Address wallet, Asset asset) {
        BigInteger notTakenOver = paidBy(wallet, asset).stream()
                .map(escrow -> escrow.balances(asset)
                        .notMadeGood(wallet, stranded(escrow, asset))
                        .min(escrow.balances(asset).owed()))
                .reduce(BigInteger.ZERO, BigInteger::add);
        return deficit(wallet, asset).subtract(notTakenOver).max(BigInteger.ZERO);
    }

    /** What it takes to pay everybody, without counting on strays, which their senders may yet claim. */
    public BigInteger toReplace(Address wallet, Asset asset, Address operator) {
        Stream<Transfer> strays = unclaimed().stream()
                .filter(stray -> stray.to().equals(wallet)
                        && stray.amount().asset().equals(asset)
                        && !stray.from().equals(operator)
                        && !evidence.isDismissed(stray));
        return deficit(wallet, asset).add(Evidence.sum(strays)).max(BigInteger.ZERO);
    }

    /** What left the escrow wallets finally and without an instruction. */
    public List<Transfer> unaskedOutflows() {
        return evidence.chains().stream()
                .flatMap(chain -> chain.transfers(0, chain.finalized()).stream())
                .filter(this::isUnasked)
                .toList();
    }

    /** Money that was sent straight to an escrow wallet and belongs to no payment. */
    public List<Transfer> unclaimed() {
        return evidence.untaken()
                .filter(transfer -> rules.wallets().contains(transfer.to()) && !isSweep(transfer))
                .toList();
    }

    boolean isAfterMove(Instant time) {
        return !time.isBefore(movedAt);
    }

    boolean isUnasked(Transfer transfer) {
        return unasked.contains(transfer.id().txHash()) && rules.wallets().contains(transfer.from());
    }

    boolean isSweep(Transfer transfer) {
        return escrows.stream()
                .anyMatch(escrow ->
                        escrow.hasDepositAddress() && escrow.receiver().equals(transfer.from()));
    }

    /** What has reached these wallets or their deposit addresses, finally or not, and is on nobody's books. */
    BigInteger unbooked(Asset asset, Predicate<Address> wallets) {
        return Evidence.sum(evidence.mined(asset)
                .filter(transfer -> evidence.isUntaken(transfer) && !isSweep(transfer))
                .filter(transfer -> wallets.test(transfer.to())
                        || escrows.stream()
                                .anyMatch(escrow ->
                                        escrow.receiver().equals(transfer.to()) && wallets.test(escrow.wallet()))));
    }

    private BigInteger deficit(Address wallet, Asset asset) {
        Blockchain chain = evidence.chainOf(asset);
        BigInteger missing = chain.balance(asset, wallet, chain.head()).units().negate();
        for (Escrow escrow : paidBy(wallet, asset)) {
            missing = missing.add(escrow.balances(asset).owed());
            if (escrow.hasDepositAddress()
                    && escrow.wallet().equals(wallet)
                    && !circumstances.holds(new Circumstances.Frozen(asset, escrow.receiver())))
                missing = missing.subtract(
                        chain.balance(asset, escrow.receiver(), chain.head()).units());
        }
        return missing;
    }

    private List<Escrow> paidBy(Address wallet, Asset asset) {
        return escrows.stream()
                .filter(escrow -> escrow.balancesByAsset().containsKey(asset)
                        && !escrow.isCustodial()
                        && payerOf(escrow).equals(wallet))
                .toList();
    }

    private boolean isTheftFromWalletInUse(Transfer transfer) {
        return thefts.contains(transfer.id().txHash())
                && isUnasked(transfer)
                && !circumstances.holds(new Circumstances.Lost(transfer.from()));
    }

    private Address payerOf(Escrow escrow) {
        return circumstances.holds(new Circumstances.Lost(escrow.wallet()))
                ? rules.wallets().get(1)
                : escrow.wallet();
    }
}
