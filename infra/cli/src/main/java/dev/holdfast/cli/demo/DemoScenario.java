package dev.holdfast.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Two orders on BSC: one is delivered and paid out, the other refunded. */
public final class DemoScenario {
    private static final String NETWORK = "bsc";
    private static final String TOKEN = "USDT";
    private static final String BUYER = "buyer-1";
    private static final String WINNER = "seller-1";
    private static final String LOSER = "seller-2";

    private final SandboxClient sandbox;
    private final DemoPrinter say;
    private final Provider rail;
    private final DevChain chain;
    private final Caller marketplace;
    private final Caller admin;
    private final Caller buyer;
    private final Caller seller;
    private final String buyerWallet;
    private final String sellerWallet;

    public DemoScenario(SandboxClient sandbox, DemoPrinter printer, Provider rail) {
        this.sandbox = sandbox;
        this.say = printer;
        this.rail = rail;
        chain = sandbox.chain(NETWORK);
        marketplace = sandbox.as("marketplace", "service");
        admin = sandbox.as("admin-1", "admin");
        buyer = sandbox.as(BUYER, "buyer");
        seller = sandbox.as(WINNER, "seller");
        buyerWallet = chain.account(1);
        sellerWallet = chain.account(2);
    }

    public void play() {
        chain.mint(TOKEN, buyerWallet, units("500"));
        try (Listener buyerHears = buyer.listen();
                Listener winnerHears = seller.listen();
                Listener loserHears = sandbox.as(LOSER, "seller").listen()) {
            say.chapter("A sale");
            String paymentId = buy();
            hearOfIt(paymentId, buyerHears, winnerHears, loserHears);
            release(paymentId, winnerHears);
            say.chapter("A refund");
            refund();
        }
    }

    private String buy() {
        say.step("The marketplace registers an order with two offers");
        register("order-1", List.of(offer("offer-1", WINNER, "100"), offer("offer-2", LOSER, "120")));
        say.step("The buyer chooses the first and learns how to pay through " + rail.id());
        JsonNode intent = intent("order-1", "offer-1", rail == Provider.SHKEEPER ? "102" : "100");
        String paymentId = intent.path("paymentId").asText();

        say.step((rail == Provider.REQUEST_NETWORK
                        ? "The buyer pays through the proxy contract"
                        : "The buyer sends an ordinary ERC-20 transfer")
                + ". The poller sees it, but it is not final yet");
        pay(intent);
        sandbox.run("poller");
        say.check("status", status(paymentId), "processing, unfunded");

        say.step("Sixteen blocks later it is final, and the poller credits the ledger");
        reachFinality();
        say.check("status", status(paymentId), "completed, funded");
        checkFunds(paymentId, "held", "100");
        JsonNode offers = marketplace.get("/orders/order-1").data().path("offers");
        say.check("offer-1", offerStatus(offers, "offer-1"), "accepted");
        say.check("offer-2", offerStatus(offers, "offer-2"), "rejected");
        return paymentId;
    }

    private void hearOfIt(String paymentId, Listener buyerHears, Listener winnerHears, Listener loserHears) {
        say.step("Everyone has heard of it over WebSocket");
        JsonNode update = buyerHears.await(
                "payment-update", data -> data.path("status").asText().equals("completed"));
        say.check(BUYER, summary(update, "paymentId"), "payment-update: " + paymentId);
        say.check(
                WINNER,
                summary(winnerHears.await("seller-offer-update"), "eventType"),
                "seller-offer-update: payment-completed");
        say.check(
                LOSER,
                summary(loserHears.await("seller-offer-update"), "eventType"),
                "seller-offer-update: offer-rejected");
    }

    private void release(String paymentId, Listener sellerHears) {
        say.step("The seller proves a payout address by signing a challenge");
        sandbox.proveDestination(seller, NETWORK, sellerWallet);
        say.fact("verified", sellerWallet);

        say.step("The buyer confirms delivery");
        buyer.post("/" + paymentId + "/deliver", Map.of()).expect(200);
        checkFunds(paymentId, "releasable", "100");

        payOut(paymentId, "release", sellerWallet);
        say.check("status", status(paymentId), "released, released");
        say.check(
                WINNER, summary(sellerHears.await("payout-completed"), "paymentId"), "payout-completed: " + paymentId);

        say.step("The ledger shows the seller's net and the platform's fee, and the chain agrees");
        showLedger(paymentId);
        checkFunds(paymentId, "released", "97.5");
        // On its own rail, Request Network's fee for the payout comes out of the platform's.
        checkFunds(paymentId, "platformFee", rail == Provider.REQUEST_NETWORK ? "2.45125" : "2.5");
        say.check("seller's wallet", balance(sellerWallet), "97.5 USDT");
    }

    private void refund() {
        say.step("The buyer pays for a second order");

        register("order-2", List.of(offer("offer-3", LOSER, "40")));
        JsonNode intent = intent("order-2", "offer-3", rail == Provider.SHKEEPER ? "40.8" : "40");
        String paymentId = intent.path("paymentId").asText();
        pay(intent);
        reachFinality();
        say.check("status", status(paymentId), "completed, funded");
        BigInteger afterPaying = chain.balanceOf(TOKEN, buyerWallet);

        payOut(paymentId, "refund", buyerWallet);
        say.check("status", status(paymentId), "refunded, refunded");

        say.step("The buyer has the price back, and the auditor finds that the chain holds all that is still owed");
        showLedger(paymentId);
        checkFunds(paymentId, "refunded", "40");
        say.check("buyer received", tokens(chain.balanceOf(TOKEN, buyerWallet).subtract(afterPaying)), "40 USDT");
        say.check("solvent", sandbox.run("auditor").path("solvent").asText(), "true");
    }

    /** A release and a refund go the same way. */
    private void payOut(String paymentId, String kind, String recipient) {
        boolean custodian = rail == Provider.SHKEEPER;
        say.step("An admin asks for the " + kind
                + (custodian
                        ? ", and SHKeeper sends it from its own wallet"
                        : " and gets unsigned transactions: the service holds no key"));
        // A refund goes through the Teller, where no fee comes off it.
        Map<String, String> body =
                rail == Provider.REQUEST_NETWORK && kind.equals("release") ? Map.of("method", rail.id()) : Map.of();
        JsonNode instruction = admin.post("/" + paymentId + "/" + kind, body).data();
        say.check("instruction", instruction.path("state").asText(), custodian ? "submitted" : "ready");
        say.check("recipient", Abi.address(instruction.path("recipient").asText()), recipient);
        if (!custodian) sign(paymentId, kind, instruction);

        say.step("Once that is final, the " + kind + " is settled");
        reachFinality();
        JsonNode settled =
                admin.get("/instructions/" + instruction.path("id").asText()).data();
        say.check("instruction", settled.path("state").asText(), "settled");
    }

    private void sign(String paymentId, String kind, JsonNode instruction) {

        say.step("The escrow wallet signs and sends them, and the admin confirms the hash");
        List<String> hashes = sandbox.sendTransactions(instruction);
        hashes.forEach(hash -> say.fact("transaction", hash));
        JsonNode confirmed = admin.post(
                        "/" + paymentId + "/" + kind + "/confirm", Map.of("txHash", hashes.get(hashes.size() - 1)))
                .data();
        say.check("instruction", confirmed.path("state").asText(), "submitted");
    }

    private void register(String order, List<Map<String, String>> offers) {
        marketplace
                .put("/orders/" + order, Map.of("buyerId", BUYER, "offers", offers))
                .expect(200);
        offers.forEach(offer -> say.fact(
                requireNonNull(offer.get("sellerOfferId")),
                offer.get("amount") + " USD from " + offer.get("sellerId")));
    }

    private static Map<String, String> offer(String id, String sellerId, String dollars) {
        return Map.of("sellerOfferId", id, "sellerId", sellerId, "amount", dollars, "currency", "USD");
    }

    private JsonNode intent(String order, String offer, String price) {
        JsonNode intent = buyer.post(
                        "/intents",
                        Map.of(
                                "purchaseRequestId",
                                order,
                                "sellerOfferId",
                                offer,
                                "token",
                                TOKEN,
                                "network",
                                NETWORK,
                                "provider",
                                rail.id(),
                                "refundAddress",
                                buyerWallet))
                .data();
        say.fact("payment", intent.path("paymentId").asText());
        say.check("to pay", tokens(intent.path("amount")), price + " " + TOKEN);
        if (rail == Provider.REQUEST_NETWORK)
            say.fact("reference", intent.path("paymentReference").asText());
        else say.fact("deposit address", intent.path("walletAddress").asText());
        return intent;
    }

    private void pay(JsonNode intent) {
        if (rail == Provider.REQUEST_NETWORK) {
            intent.path("transactions").forEach(call -> say.fact("transaction", chain.send(buyerWallet, call)));
            return;
        }
        BigInteger amount = units(intent.path("amount").asText());
        say.fact(
                "transaction",
                chain.transfer(TOKEN, buyerWallet, intent.path("walletAddress").asText(), amount));
    }

    private void reachFinality() {
        chain.reachFinality();
        sandbox.run("poller");
        sandbox.run("reconciler");
    }

    private String status(String paymentId) {
        JsonNode payment = buyer.get("/" + paymentId).data();
        return payment.path("status").asText() + ", "
                + payment.path("escrowState").asText();
    }

    private static String offerStatus(JsonNode offers, String id) {
        return offers.valueStream()
                .filter(offer -> offer.path("sellerOfferId").asText().equals(id))
                .map(offer -> offer.path("status").asText())
                .collect(Collectors.joining());
    }

    private static String summary(JsonNode message, String field) {
        return message.path("event").asText() + ": "
                + message.path("data").path(field).asText();
    }

    private void checkFunds(String paymentId, String account, String expected) {
        say.check(account, tokens(buyer.get("/" + paymentId + "/funds").data().path(account)), expected + " " + TOKEN);
    }

    private void showLedger(String paymentId) {
        var rows = new ArrayList<List<String>>();
        rows.add(List.of("version", "type", "from", "to", "amount"));
        for (JsonNode entry : buyer.get("/" + paymentId + "/ledger").data().path("entries")) {
            rows.add(List.of(
                    entry.path("version").asText(),
                    entry.path("type").asText(),
                    entry.path("from").asText(),
                    entry.path("to").asText(),
                    tokens(entry.path("amount"))));
        }
        if (rows.size() == 1) throw new SandboxException("The ledger of payment " + paymentId + " is empty.");
        say.table(rows);
    }

    private String balance(String wallet) {
        return tokens(chain.balanceOf(TOKEN, wallet));
    }

    private String tokens(BigInteger units) {
        return tokens(chain.token(TOKEN).wholeTokens(units));
    }

    private BigInteger units(String wholeTokens) {
        return chain.token(TOKEN).units(new BigDecimal(wholeTokens));
    }

    private static String tokens(JsonNode amount) {
        if (!amount.asText().matches("\\d+(\\.\\d+)?"))
            throw new SandboxException("The API gave no amount, but: " + amount);
        return tokens(new BigDecimal(amount.asText()));
    }

    private static String tokens(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString() + " " + TOKEN;
    }
}
