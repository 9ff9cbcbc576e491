package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.WalletTransactions;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.usecase.payout.Payouts;
import dev.holdfast.core.usecase.payout.ProviderBatches;
import dev.holdfast.evm.SafeBatchFile;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.runtime.Wiring;
import java.util.List;

/** Working the payout queue. */
record InstructionRoutes(Wiring wiring) {
    /** Keeps a batch's gas far below any chain's block limit. */
    static final int MAX_BATCH = 50;

    static void add(Wiring wiring, Routes routes) {
        InstructionRoutes queue = new InstructionRoutes(wiring);
        routes.admin("GET /instructions/{id}", queue::show);
        routes.admin(
                "POST /instructions/{id}/approve",
                request -> queue.answer(request, queue.payouts().approve(request.command(), request.id())));
        routes.admin(
                "POST /instructions/{id}/retry",
                request -> queue.answer(request, queue.payouts().retry(request.command(), request.id())));
        routes.admin("POST /instructions/{id}/cancel", queue::cancel);
        routes.admin("POST /instructions/{id}/settle", queue::settle);
        routes.admin("POST /instructions/batch", queue::batch);
    }

    private Response show(Request request) {
        Instruction instruction = wiring.orders().instruction(request.id());
        Refusal blocker = payouts().blockers(List.of(instruction)).get(instruction.id());
        return Response.data(InstructionJson.of(instruction, wiring.holdfast().chains(), blocker));
    }

    private Response settle(Request request) {
        TxHash txHash = TxHash.parse(request.body().text("txHash"))
                .orElseThrow(() -> Refusal.badInput("invalid_hash", "txHash", "txHash is not a transaction's id"));
        Instruction instruction = wiring.holdfast()
                .providerPayouts()
                .vouchFor(
                        request.command(), request.id(), txHash, request.body().text("reason"));
        return answer(request, instruction).acceptedIf(instruction.isOpen());
    }

    private Response cancel(Request request) {
        Fields body = request.body();
        return answer(
                request,
                body.flag("override")
                        ? payouts().override(request.command(), request.id(), body.text("reason"))
                        : payouts()
                                .cancel(
                                        request.command(),
                                        request.id(),
                                        body.optionalText("reason").orElse(null)));
    }

    /** For the Teller this changes nothing: each instruction's id still pays once, whichever transaction carries it. */
    private Response batch(Request request) {
        Fields body = request.body();
        List<String> ids = body.optionalOwnIds("instructionIds", MAX_BATCH)
                .or(() -> body.optionalOwnIds("ids", MAX_BATCH))
                .orElseThrow(() -> Refusal.badInput("missing_field", "instructionIds", "instructionIds is required"));
        List<Instruction> instructions =
                ids.stream().distinct().map(wiring.orders()::instruction).toList();
        Instruction first = instructions.get(0);
        if (first.plan().method() == Plan.Method.SHKEEPER || first.plan().method() == Plan.Method.REQUEST_NETWORK)
            return providerBatch(request, instructions);
        instructions.forEach(instruction -> requireBatchable(instruction, first));

        payouts().requirePayableTogether(request.actor(), instructions);
        Network network = wiring.holdfast().chains().of(first.plan().asset()).network();
        List<UnsignedTransaction> transactions = WalletTransactions.tellerPayouts(instructions, network);
        ObjectNode data = Json.object()
                .set("instructions", Json.array(instructions.stream().map(InstructionJson::summary)));
        data.set("transactions", InstructionJson.transactions(WalletTransactions.anyNonce(transactions)));
        return Response.data(data.set(
                "safeFile", SafeBatchFile.of("Holdfast payouts", wiring.clock().instant(), transactions)));
    }

    /** There is no Safe file here: it could name no nonce, and importing it twice would pay twice. */
    private Response providerBatch(Request request, List<Instruction> instructions) {
        Holdfast holdfast = wiring.holdfast();
        ProviderBatches.Batch batch = holdfast.providerBatches().release(request.command(), instructions);
        List<WalletTransactions.Item> work = batch.calls().isEmpty()
                ? List.of()
                : WalletTransactions.routed(
                        batch.instructions(),
                        batch.calls(),
                        holdfast.chains().of(instructions.get(0).plan().asset()).network());
        ObjectNode data = Json.object()
                .set("instructions", Json.array(batch.instructions().stream().map(InstructionJson::summary)));
        return Response.data(data.putNull("safeFile").set("transactions", InstructionJson.transactions(work)));
    }

    private static void requireBatchable(Instruction instruction, Instruction first) {
        if (!instruction.isPayable())
            throw Refusal.conflict(
                    "wrong_state", "Instruction " + instruction.id() + " is " + Json.name(instruction.state()));
        if (instruction.plan().method() != Plan.Method.TELLER) {
            throw Refusal.conflict(
                    "not_batchable",
                    "Instruction " + instruction.id() + " bypasses the Teller, so a batch could pay it twice");
        }
        boolean together =
                instruction.plan().asset().network().equals(first.plan().asset().network())
                        && instruction.wallet().equals(first.wallet());
        if (!together) throw Refusal.conflict("not_batchable", "A batch is for one network and one escrow wallet");
    }

    private Payouts payouts() {
        return wiring.holdfast().payouts();
    }

    private Response answer(Request request, Instruction instruction) {
        return Response.data(InstructionAnswer.of(instruction, request, wiring.holdfast()));
    }
}
