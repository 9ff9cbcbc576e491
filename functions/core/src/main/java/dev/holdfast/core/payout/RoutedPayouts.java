package dev.holdfast.core.payout;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Route;
import dev.holdfast.core.provider.Referenced;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises, in a receipt, the payouts that the escrow wallet made through a provider's contract. */
final class RoutedPayouts {
    private final Ports ports;
    private final Orders orders;

    RoutedPayouts(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
    }

    /** A transfer that pays an instruction under its reference. */
    record Leg(Instruction instruction, Referenced referenced) {
        Transfer transfer() {
            return referenced.transfer();
        }

        /** A higher fee than was reserved is not this instruction's, and goes to review. */
        Optional<Transfer> fee() {
            return Optional.ofNullable(referenced.fee())
                    .filter(fee -> instruction.plan().providerFee().covers(fee.amount()));
        }

        private Stream<Transfer> transfers() {
            return Stream.concat(Stream.of(transfer()), fee().stream());
        }
    }

    /** The legs that an outflow pays for: the one that it is part of, or all that a batch contract paid out of it. */
    List<Leg> paidFrom(Transfer outflow, Receipt receipt) {
        List<Leg> legs = references(outflow.amount().asset(), receipt).stream()
                .flatMap(referenced -> ports
                        .keys()
                        .directory()
                        .find(Alias.ofReference(referenced.reference()))
                        .flatMap(ref -> orders.read(ref.order()).findInstruction(ref.paymentId()))
                        .filter(instruction -> pays(referenced, instruction, receipt))
                        .map(instruction -> new Leg(instruction, referenced))
                        .stream())
                .toList();
        List<Leg> direct = legs.stream()
                .filter(leg -> leg.transfers().anyMatch(outflow::equals))
                .toList();
        if (!direct.isEmpty()) return direct;
        List<Leg> batched = legs.stream()
                .filter(leg -> leg.transfer().from().equals(outflow.to()))
                .toList();
        Money passedOn = outflow.amount()
                .asset()
                .sum(batched.stream().flatMap(Leg::transfers).map(Transfer::amount));
        return passedOn.equals(outflow.amount()) ? batched : List.of();
    }

    /** The legs of one instruction; there are several only if its transaction was sent more than once. */
    Stream<Leg> legsOf(Instruction instruction, Receipt receipt) {
        if (instruction.plan().route() == null) return Stream.empty();
        return references(instruction.plan().asset(), receipt).stream()
                .filter(referenced -> pays(referenced, instruction, receipt))
                .map(referenced -> new Leg(instruction, referenced));
    }

    boolean isReferenced(Transfer transfer, Receipt receipt) {
        return references(transfer.amount().asset(), receipt).stream()
                .anyMatch(referenced -> referenced.transfer().equals(transfer));
    }

    private List<Referenced> references(Asset asset, Receipt receipt) {
        return ports.providers().referencesIn(ports.chains().of(asset).network(), receipt);
    }

    /** Anyone can pay our reference with money of their own, so it must be the escrow wallet's that moved. */
    private static boolean pays(Referenced referenced, Instruction instruction, Receipt receipt) {
        Route route = instruction.plan().route();
        Transfer transfer = referenced.transfer();
        Address wallet = instruction.payment().rail().escrowWallet();
        return route != null
                && instruction.handout().isPresent()
                && route.reference().equals(referenced.reference())
                && instruction.reaches(transfer)
                && (transfer.from().equals(wallet)
                        || receipt.transfers().stream()
                                .anyMatch(funding -> funding.from().equals(wallet)
                                        && funding.to().equals(transfer.from())
                                        && funding.amount()
                                                .asset()
                                                .equals(transfer.amount().asset())
                                        && funding.amount().covers(transfer.amount())));
    }
}
