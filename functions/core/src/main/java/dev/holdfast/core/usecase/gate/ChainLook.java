package dev.holdfast.core.usecase.gate;

import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.payout.Backing;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.DepositReadings;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one chain says, at one block, about payouts of one asset. Each kind of question is asked for all of them at once. */
final class ChainLook {
    private final Chain chain;
    private final Asset asset;
    private final TransferNumbering numbering;
    private final Block head;
    private final DepositReadings readings;

    ChainLook(Chain chain, Asset asset, TransferNumbering numbering) {
        this.numbering = numbering;
        this.chain = chain;
        this.asset = asset;
        this.head = chain.tip().head();
        this.readings = new DepositReadings(chain, head.number());
    }

    /** Issuers name their lists differently, so an address counts as frozen if it cannot send even nothing to itself. */
    Set<Address> frozenAmong(List<Address> holders) {
        // A token that is paused, or refuses all empty transfers, refuses this one too.
        Address control = chain.network().teller();
        Set<Address> refused = chain
                .refused(
                        Stream.concat(Stream.of(control), holders.stream())
                                .distinct()
                                .map(holder -> new Chain.Send(holder, holder, asset.zero()))
                                .toList(),
                        head.number())
                .stream()
                .map(Chain.Send::from)
                .collect(Collectors.toSet());
        return refused.contains(control) ? Set.of() : refused;
    }

    boolean hasTeller(Wallet wallet) {
        return readings.isDeployed(wallet);
    }

    /** By payment id. One whose Teller is not on this chain has none. */
    Map<String, Backing> backings(List<Payment> payments) {
        if (payments.stream()
                .anyMatch(payment ->
                        Liabilities.receivedAfter(payment, asset, head.number()).isPositive()))
            throw new ChainUnavailable(asset.network(), "its nodes are behind the books");
        Map<String, Backing> backings = new HashMap<>(readings.backings(asset, payments));
        List<Address> invoices = payments.stream()
                .map(Payment::rail)
                .filter(rail -> rail.isCustodial()
                        && rail.receiver().isEvm()
                        && !rail.receiver().equals(Address.ZERO))
                .map(Rail::receiver)
                .toList();
        Set<Address> frozen = invoices.isEmpty() ? Set.of() : frozenAmong(invoices);
        for (Payment payment : payments) {
            Address receiver = payment.rail().receiver();
            if (!payment.rail().hasDepositAddress())
                backings.put(
                        payment.id(),
                        byReceipts(
                                payment,
                                frozen.contains(receiver)
                                        ? chain.balanceOf(asset, receiver, head.number())
                                        : asset.zero()));
        }
        return backings;
    }

    /** Empty if the wallet cannot send. */
    Optional<Money> spendable(Address wallet) {
        Money balance = chain.balanceOf(asset, wallet, head.number());
        Set<?> refused = balance.isZero()
                ? frozenAmong(List.of(wallet))
                : chain.refused(List.of(new Chain.Send(wallet, wallet, balance)), head.number());
        return refused.isEmpty() ? Optional.of(balance) : Optional.empty();
    }

    /** The ids of those among one wallet's payouts that may have been paid already. */
    Set<String> spent(Wallet wallet, List<PlannedPayout> payouts) {
        List<String> byTeller = new ArrayList<>();
        Map<String, Long> nonces = new HashMap<>();
        for (PlannedPayout payout : payouts) {
            payout.signingTerms().ifPresent(terms -> {
                if (terms.nonces() == null) byTeller.add(payout.id());
                else nonces.put(payout.id(), terms.nonces().transfer());
            });
        }
        Set<String> spent = new HashSet<>();
        if (!byTeller.isEmpty()) {
            chain.teller(wallet.teller()).uses(byTeller, head).forEach((id, use) -> spent.add(id));
        }
        if (!nonces.isEmpty()) {
            long count = chain.spentNonces(wallet.address(), head.number());
            nonces.forEach((id, nonce) -> {
                if (nonce < count) spent.add(id);
            });
        }
        return spent;
    }

    /** Only a transfer whose id was not pinned can have been booked twice. */
    private Backing byReceipts(Payment payment, Money frozen) {
        List<Receipt> receipts = new ArrayList<>();
        Set<Transfer> contested = new HashSet<>();
        for (List<Transfer> stored : Transfer.byTransaction(payment.unpinnedTransfers()
                .filter(transfer -> transfer.amount().asset().equals(asset))
                .toList())) {
            chain.receipt(stored.get(0).id().txHash())
                    .filter(Receipt::succeeded)
                    .ifPresent(receipt -> {
                        receipts.add(receipt);
                        stored.stream()
                                .filter(transfer -> numbering.isContested(transfer, payment, receipt))
                                .forEach(contested::add);
                    });
        }
        return Backing.ofReceipts(payment, receipts, contested, frozen);
    }
}
