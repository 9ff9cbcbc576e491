package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.WalletTransactions;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.Page;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Views;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Takes the platform's earnings out of the escrow wallet. */
record FeeRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        routes.admin("POST /fees/withdraw", new FeeRoutes(wiring)::withdraw);
    }

    private Response withdraw(Request request) {
        Holdfast holdfast = wiring.holdfast();
        Chains chains = holdfast.chains();
        Network network = chains.named(request.body().text("network")).network();
        Asset asset = network.token(request.body().text("token")).asset();
        Page earners = new Views(wiring.storage()).withFees(asset, PageRequest.first(InstructionRoutes.MAX_BATCH));
        List<OrderId> candidates = earners.lines().stream()
                .map(line -> line.listed().payment().orderId())
                .distinct()
                .toList();
        List<Instruction> created = holdfast.fees().withdraw(request.command(), asset, candidates);

        Map<String, Refusal> blockers = holdfast.payouts().blockersOfAnswers(request.command(), created);
        // Each approval replaces the one before it, so a wallet gets one for the sum and one payment.
        Map<Address, List<Instruction>> readyByTeller = created.stream()
                .filter(instruction -> instruction.isPayable()
                        && !blockers.containsKey(instruction.id())
                        && instruction.plan().method() == Plan.Method.TELLER)
                .collect(Collectors.groupingBy(
                        instruction -> instruction.wallet().teller(), LinkedHashMap::new, Collectors.toList()));
        List<UnsignedTransaction> transactions = readyByTeller.values().stream()
                .flatMap(ready -> WalletTransactions.tellerPayouts(ready, network).stream())
                .toList();
        ObjectNode data = Json.object()
                .put(
                        "more",
                        earners.nextCursor() != null
                                || candidates.size() < earners.lines().size());
        data.set(
                "instructions",
                Json.array(created.stream()
                        .map(instruction -> InstructionJson.of(instruction, chains, blockers.get(instruction.id())))));
        return Response.data(
                data.set("transactions", InstructionJson.transactions(WalletTransactions.anyNonce(transactions))));
    }
}
