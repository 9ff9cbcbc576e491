package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.PayoutOrder;
import dev.holdfast.providers.shkeeper.PayoutOutcome;
import dev.holdfast.providers.shkeeper.PayoutStatus.State;
import dev.holdfast.providers.shkeeper.PayoutTask;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** Payouts from SHKeeper's wallet, each under its instruction's id. */
record ShkeeperPayouts(Api<ShkeeperClient> api, BigDecimal networkFee) {
    Dispatch send(List<Instruction> instructions) {
        PayoutOutcome outcome;
        try {
            Coin coin = ShkeeperRail.coinOf(instructions.get(0).plan().asset());
            List<PayoutOrder> orders =
                    instructions.stream().map(ShkeeperPayouts::order).toList();
            outcome = api.call(client -> orders.size() == 1
                    ? client.payout(coin, orders.get(0), networkFee)
                    : client.multipayout(coin, orders));
        } catch (Refusal beforeAnyCall) {
            // The client's payout methods throw nothing once they have called.
            return new Dispatch.Refused(beforeAnyCall.getMessage());
        }
        if (outcome instanceof PayoutOutcome.Accepted accepted) return new Dispatch.Accepted(accepted.taskId());
        if (outcome instanceof PayoutOutcome.Refused refused) return new Dispatch.Refused(refused.reason());
        return new Dispatch.Unclear(
                outcome instanceof PayoutOutcome.Unknown unknown
                        ? unknown.reason()
                        : "SHKeeper already has a payout under this id");
    }

    /** The record says SUCCESS for any hash with confirmations, so the task's own verdict is asked for as well. */
    PayoutStatus status(Instruction instruction) {
        Plan plan = instruction.plan();
        Coin coin = ShkeeperRail.coinOf(plan.asset());
        var record = api.call(client -> client.payoutStatus(coin, instruction.id()));
        PayoutTask task = instruction
                .taskId()
                .map(id -> api.call(client -> client.task(coin, id)))
                .orElse(new PayoutTask.Pending());
        Optional<TxHash> txHash = record.flatMap(found -> found.txid()).flatMap(TxHash::parse);

        if (task instanceof PayoutTask.Failed failed)
            return new PayoutStatus.Troubled("SHKeeper's task failed, perhaps after sending: " + failed.reason());
        if (task instanceof PayoutTask.Finished finished
                && finished.items().stream()
                        .anyMatch(item ->
                                item.destination().equals(plan.recipient().value()) && !item.succeeded())) {
            return new PayoutStatus.Troubled("SHKeeper reports an error for this recipient, perhaps after sending");
        }
        if (record.isEmpty()) return new PayoutStatus.Absent();
        if (record.get().state() == State.FAIL)
            return new PayoutStatus.Troubled("SHKeeper reports a failure, perhaps after sending");
        if (!record.get().destination().equals(plan.recipient().value())
                || !record.get().amount().equals(plan.netAmount())) {
            return new PayoutStatus.Troubled("SHKeeper's record has another recipient or amount");
        }
        // A day-old task reads as pending again, so only a finished one vouches for the record.
        boolean confirmed = record.get().state() == State.SUCCESS && task instanceof PayoutTask.Finished;
        return txHash.<PayoutStatus>map(hash -> new PayoutStatus.Sent(hash, confirmed))
                .orElse(new PayoutStatus.Pending());
    }

    private static PayoutOrder order(Instruction instruction) {
        Optional<String> callback =
                Optional.ofNullable(instruction.payment().providerDetails().get(ShkeeperRail.PAYOUT_CALLBACK));
        return new PayoutOrder(
                instruction.id(),
                instruction.plan().recipient().value(),
                instruction.plan().netAmount(),
                callback);
    }
}
