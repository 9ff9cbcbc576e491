package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.usecase.custody.Registrations;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.util.List;

/** Takes in what a release without a register or pinned ids stored, so that an upgrade needs no step of its own. */
public record EarlierRecords(Registrations registrations, TransferNumbering numbering) {
    /** Those that another payment or payout could claim under a new index, and that nothing else leads back to. */
    void pinSharedTransfers(Payment payment) {
        if (!payment.rail().hasOwnAddress()) payment.arrivals().forEach(arrival -> numbering.adopt(arrival.transfer()));
        for (Instruction instruction : payment.instructions()) {
            if (instruction.plan().method() != Plan.Method.TELLER)
                instruction.settlement().map(Settlement::transfer).ifPresent(numbering::adopt);
        }
    }

    void register(Network network, List<Payment> payments) {
        for (Token token : network.tokens()) {
            Asset asset = token.asset();
            List<Payment> users = payments.stream()
                    .filter(payment -> payment.allFunds().stream()
                                    .anyMatch(funds -> funds.asset().equals(asset))
                            && GateRules.isSameAsset(payment, asset, network))
                    .toList();
            registrations.note(users, asset, network);
        }
    }
}
