package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads payouts from a final receipt, under ids that last. */
public record OutgoingTransfers(TransferNumbering numbering, Orders orders, RoutedPayouts routed, Findings findings) {
    /** {@code known} is an instruction that the caller has in hand, which an earlier release may have settled. */
    List<Proof> in(Receipt receipt, Predicate<Transfer> wanted, Optional<Instruction> known) {
        return numbering.proofs(receipt, wanted, () -> Stream.concat(settled(receipt, known), inReview(receipt)));
    }

    private Stream<Transfer> settled(Receipt receipt, Optional<Instruction> known) {
        Stream<Instruction> named =
                receipt.payouts().stream().map(TellerPayout::instructionId).flatMap(id -> readable(id).stream());
        return Stream.of(known.stream(), named, routed.referredToIn(receipt))
                .flatMap(instructions -> instructions)
                .flatMap(instruction -> instruction.settlement().stream())
                .map(Settlement::transfer);
    }

    private Optional<Instruction> readable(String instructionId) {
        try {
            return orders.containing(instructionId).flatMap(order -> order.findInstruction(instructionId));
        } catch (BrokenJournal broken) {
            // The other payouts of its batch must still settle.
            return Optional.empty();
        }
    }

    private Stream<Transfer> inReview(Receipt receipt) {
        String prefix = Finding.idPrefix(Finding.Kind.UNEXPLAINED_OUTFLOW, receipt);
        return Stream.concat(findings.open(prefix).stream(), findings.dismissed(prefix).stream())
                .flatMap(finding -> Stream.ofNullable(finding.transfer()));
    }
}
