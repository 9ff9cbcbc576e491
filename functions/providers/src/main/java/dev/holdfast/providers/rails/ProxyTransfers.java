package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Event;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.port.provider.ReferencedTransfer;
import dev.holdfast.providers.requestnetwork.ProxyPayment;
import dev.holdfast.providers.requestnetwork.RequestChain;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Pairs the proxy's events with the token's own logs. The proxy transfers the amount, then the fee, and then emits. */
final class ProxyTransfers {
    private ProxyTransfers() {}

    static List<ReferencedTransfer> in(Network network, Receipt receipt) {
        Optional<RequestChain> chain =
                RequestChain.named(network.name()).filter(known -> known.chainId() == network.chainId());
        if (chain.isEmpty()) return List.of();
        List<ReferencedTransfer> found = new ArrayList<>();
        long previous = -1;
        for (Event event : receipt.events()) {
            Optional<ProxyPayment> payment =
                    ProxyPayment.decode(chain.get(), event.emitter(), event.topics(), event.data());
            if (payment.isEmpty()) continue;
            long after = previous;
            Deque<Transfer> before = receipt.transfers().stream()
                    .filter(transfer ->
                            transfer.id().logIndex() > after && transfer.id().logIndex() < event.logIndex())
                    .filter(transfer -> network.token(transfer.amount().asset().token())
                            .address()
                            .equals(payment.get().token()))
                    .collect(Collectors.toCollection(ArrayDeque::new));
            pair(payment.get(), before).ifPresent(found::add);
            previous = event.logIndex();
        }
        return found;
    }

    private static Optional<ReferencedTransfer> pair(ProxyPayment payment, Deque<Transfer> before) {
        Transfer fee = payment.feeUnits().signum() > 0 ? before.pollLast() : null;
        Transfer transfer = before.pollLast();
        if (transfer == null || !moves(transfer, payment.recipient(), payment.units())) return Optional.empty();
        return Optional.of(new ReferencedTransfer(
                payment.referenceTopic(),
                transfer,
                fee != null && moves(fee, payment.feeAddress(), payment.feeUnits()) ? fee : null));
    }

    private static boolean moves(Transfer transfer, Address to, BigInteger units) {
        return transfer.to().equals(to) && transfer.amount().units().equals(units);
    }
}
