package dev.holdfast.api.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.RecipientProof;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.UnsignedTransaction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Instructions, with what the escrow wallet has to send for them. */
public final class InstructionJson {
    private InstructionJson() {}

    /** Without transactions, so that it needs no chain and can be shown to the recipient. */
    public static ObjectNode summary(Instruction instruction) {
        Plan plan = instruction.plan();
        Optional<SigningTerms> signingTerms = instruction.signingTerms();
        ObjectNode json = Json.object()
                .put("id", instruction.id())
                .put("paymentId", plan.paymentId())
                .put("purchaseRequestId", instruction.payment().orderId().purchaseRequestId())
                .put("kind", Json.name(plan.kind()))
                .put("method", plan.method().id())
                .put("source", Json.name(plan.source()))
                .put("state", Json.name(instruction.state()))
                .put("amount", plan.amount().plain())
                .put("fee", plan.fee().plus(plan.providerFee()).plain())
                .put("providerFee", plan.providerFee().plain())
                .put("taskId", instruction.taskId().orElse(null))
                .put("netAmount", plan.netAmount().plain())
                .put("recipient", Addresses.checksummed(plan.recipient()))
                .put("deadline", Json.time(signingTerms.map(SigningTerms::deadline)))
                .put(
                        "nonce",
                        signingTerms
                                .map(SigningTerms::nonces)
                                .map(SigningTerms.Nonces::transfer)
                                .orElse(null))
                .put("txHash", instruction.txHash().map(TxHash::value).orElse(null))
                .put("createdAt", Json.time(instruction.created().at()));
        return json.set("asset", FundsJson.asset(plan.asset()));
    }

    /** For admins: also the audit trail and the transactions. With a {@code blocker} from the gate, there is nothing to sign. */
    public static ObjectNode of(Instruction instruction, Chains chains, @Nullable Refusal blocker) {
        ObjectNode json = summary(instruction)
                .put("reason", instruction.plan().reason())
                .put("retryOf", instruction.plan().retryOf())
                .put("createdBy", instruction.created().actor().id())
                .put("approvedBy", instruction.approvedBy().orElse(null))
                .put("signer", Json.address(instruction.settlement().map(Settlement::signer)));
        json.set(
                "trail",
                Json.array(instruction.trail().stream()
                        .map(step -> Json.object()
                                .put("state", Json.name(step.state()))
                                .put("at", Json.time(step.stamp().at()))
                                .put("actor", step.stamp().actor().id())
                                .put("reason", step.reason()))));
        RecipientProof proof = instruction.plan().recipientProof();
        json.set(
                "recipientProof",
                proof == null
                        ? null
                        : Json.object()
                                .put("method", Json.name(proof.method()))
                                .put("by", proof.by())
                                .put("at", Json.time(Optional.ofNullable(proof.at()))));
        json.set(
                "blocker",
                blocker == null
                        ? null
                        : Json.object().put("code", blocker.code()).put("message", blocker.getMessage()));
        return json.set(
                "transactions",
                transactions(blocker == null ? WalletTransactions.toSend(instruction, chains) : List.of()));
    }

    /** In the words of the older payout routes. A payout without a SHKeeper task goes by its own id. */
    public static ObjectNode task(Instruction instruction) {
        return summary(instruction)
                .put("payoutId", instruction.id())
                .put("taskId", instruction.taskId().orElse(instruction.id()))
                .put("status", Json.name(instruction.status()));
    }

    public static ArrayNode transactions(List<WalletTransactions.Item> work) {
        return Json.array(work.stream().map(item -> {
            UnsignedTransaction transaction = item.transaction();
            ObjectNode json = Json.object()
                    .put("chainId", transaction.chainId())
                    .put("from", Addresses.checksummed(transaction.from()))
                    .put("to", Addresses.checksummed(transaction.to()))
                    .put("data", transaction.data())
                    .put("value", "0x" + transaction.value().toString(16));
            return item.nonce() == null ? json : json.put("nonce", "0x" + Long.toHexString(item.nonce()));
        }));
    }
}
