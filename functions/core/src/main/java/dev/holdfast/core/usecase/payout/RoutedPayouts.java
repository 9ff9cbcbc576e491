package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Route;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.provider.ReferencedTransfer;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises, in a receipt, the payouts that the escrow wallet made through a provider's contract. */
public record RoutedPayouts(Orders orders, Chains chains, Providers providers, Directory directory) {
    /** A transfer that pays an instruction under its reference. */
    record Leg(Instruction instruction, ReferencedTransfer referenced) {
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
                .flatMap(referenced -> instructionOf(referenced)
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

    /** For a receipt that has transfers. */
    Stream<Instruction> referredToIn(Receipt receipt) {
        return references(receipt.transfers().get(0).amount().asset(), receipt).stream()
                .flatMap(referenced -> instructionOf(referenced).stream());
    }

    private Optional<Instruction> instructionOf(ReferencedTransfer referenced) {
        return directory
                .find(Alias.ofReference(referenced.reference()))
                .flatMap(ref -> orders.read(ref.order()).findInstruction(ref.paymentId()));
    }

    private List<ReferencedTransfer> references(Asset asset, Receipt receipt) {
        return providers.referencesIn(chains.of(asset).network(), receipt);
    }

    /** Anyone can pay our reference with money of their own, so it must be the escrow wallet's that moved. */
    private static boolean pays(ReferencedTransfer referenced, Instruction instruction, Receipt receipt) {
        Route route = instruction.plan().route();
        Transfer transfer = referenced.transfer();
        Address wallet = instruction.wallet().address();
        return route != null
                && instruction.signingTerms().isPresent()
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
