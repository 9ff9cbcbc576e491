package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.WalletTransactions;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.SafeBatchFile;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.runtime.PageParameters;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.UnsweptAddress;
import dev.holdfast.store.views.Views;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Empties deposit addresses into the escrow wallet. It changes nothing in the books, and is harmless to send twice. */
record SweepRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        routes.admin("POST /sweeps", new SweepRoutes(wiring)::sweep);
    }

    private Response sweep(Request request) {
        Fields body = request.body();
        Chain chain = wiring.holdfast().chains().named(body.text("network"));
        Network network = chain.network();
        List<Asset> assets = body.optionalText("token")
                .map(symbol -> Stream.of(network.token(symbol)))
                .orElseGet(() -> network.tokens().stream())
                .map(Token::asset)
                .toList();
        Optional<List<String>> named = body.optionalOwnIds("paymentIds", InstructionRoutes.MAX_BATCH);
        Register register = wiring.storage().keys().registry().read();
        // A lost wallet's addresses are swept only when they are named.
        Stream<UnsweptAddress> candidates = named.isPresent()
                ? named(request.actor(), named.get(), assets)
                : new Views(wiring.storage())
                        .unswept(network.name(), PageParameters.cursorIn(body).orElse(null))
                        .filter(deposit -> !register.isLost(deposit.escrowWallet()));
        SweepBatch batch = SweepBatch.choose(chain, assets, candidates.iterator());

        List<UnsignedTransaction> transactions = batch.transactions(network);
        ObjectNode data = Json.object()
                .put("more", batch.nextCursor() != null)
                .put("nextCursor", named.isPresent() ? null : batch.nextCursor());
        data.set("sweeps", Json.array(batch.holdings().stream().map(holding -> json(holding, chain))));
        data.set("transactions", InstructionJson.transactions(WalletTransactions.anyNonce(transactions)));
        batch.missingTellers()
                .forEach(teller -> data.withArrayProperty("missingTellers").add(Addresses.checksummed(teller)));
        return Response.data(data.set(
                "safeFile",
                transactions.isEmpty()
                        ? null
                        : SafeBatchFile.of("Holdfast sweeps", wiring.clock().instant(), transactions)));
    }

    /** These are asked about every token, so that money which the books do not know can be swept too. */
    private Stream<UnsweptAddress> named(Actor admin, List<String> paymentIds, List<Asset> assets) {
        List<UnsweptAddress> candidates = new ArrayList<>();
        for (String id : new LinkedHashSet<>(paymentIds)) {
            Payment payment = wiring.orders().payment(admin, id);
            if (!payment.rail().hasDepositAddress())
                throw Refusal.conflict("no_deposit_address", "Payment " + id + " has no deposit address to sweep");
            assets.forEach(asset -> candidates.add(UnsweptAddress.of(payment, asset)));
        }
        return candidates.stream();
    }

    private static ObjectNode json(SweepBatch.Holding holding, Chain chain) {
        UnsweptAddress deposit = holding.deposit();
        return Json.object()
                .put("paymentId", deposit.paymentId())
                .put(
                        "address",
                        Addresses.checksummed(chain.teller(deposit.teller()).depositAddress(deposit.paymentId())))
                .put("amount", holding.amount().plain())
                .set("asset", FundsJson.asset(holding.amount().asset()));
    }
}
