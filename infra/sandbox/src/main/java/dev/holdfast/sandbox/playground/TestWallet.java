package dev.holdfast.sandbox.playground;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.servers.DevChain;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The test wallet's server half. It signs with anvil's own accounts, and asks nobody first. */
record TestWallet(List<DevChain> chains) {
    private static final Map<String, Integer> ACCOUNTS = Map.of("escrow", 0, "buyer", 7, "seller", 8);
    private static final Set<String> PASSED_ON =
            Set.of("eth_call", "eth_getTransactionCount", "eth_getTransactionReceipt", "personal_sign");
    private static final BigInteger POCKET_MONEY = BigInteger.valueOf(1_000_000);

    /** Takes {@code {owner, chainId, method, params}}. */
    Reply answer(JsonNode call) {
        Integer index = ACCOUNTS.get(call.path("owner").asText());
        Optional<DevChain> chain = chains.stream()
                .filter(candidate -> candidate.chainId() == call.path("chainId").asLong())
                .findFirst();
        if (index == null) return Reply.error(400, "unknown_owner", "owner must be buyer, seller or escrow");
        if (chain.isEmpty())
            return Reply.error(400, "unknown_chain", "The sandbox has no chain " + call.path("chainId"));
        try {
            return perform(chain.get(), chain.get().account(index), call);
        } catch (IllegalStateException refused) {
            return Reply.error(422, "chain_refused", String.valueOf(refused.getMessage()));
        }
    }

    private Reply perform(DevChain chain, String account, JsonNode call) {
        String method = call.path("method").asText();
        JsonNode params = call.path("params");
        if (PASSED_ON.contains(method))
            return Reply.success(chain.rpc(method, params.valueStream().toArray()));
        if (method.equals("eth_requestAccounts")) {
            if (call.path("owner").asText().equals("buyer")) topUp(account);
            return Reply.success(Json.array().add(account));
        }
        if (!method.equals("eth_sendTransaction"))
            return Reply.error(400, "unknown_method", "The test wallet does not know " + method);
        // Like many real wallets, it ignores the nonce that it is given.
        String hash = chain.send(account, params.path(0));
        return Reply.success(Json.MAPPER.valueToTree(hash));
    }

    private void topUp(String account) {
        for (DevChain chain : chains) {
            for (DevChain.Token token : chain.preset().tokens()) {
                BigInteger units = POCKET_MONEY.multiply(BigInteger.TEN.pow(token.decimals()));
                if (chain.balanceOf(token.symbol(), account).compareTo(units.shiftRight(1)) < 0)
                    chain.mint(token.symbol(), account, units);
            }
        }
    }
}
