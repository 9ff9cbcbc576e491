package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;

/** Turns the operator's settings into chains. */
public final class EvmChains {
    private EvmChains() {}

    /**
     * Opens no connection and starts no thread, so it is safe before a SnapStart snapshot.
     *
     * @param rpcUrls {@code bsc=URL,URL;ethereum=URL}; a chain without a URL is not enabled
     * @param chainDefinitions JSON that is merged over the built-in chains, or blank
     * @param escrowWallet for every chain whose definition names no other
     * @throws IllegalArgumentException naming the setting at fault, but never a URL
     */
    public static Chains open(String rpcUrls, String chainDefinitions, Address escrowWallet) {
        return open(rpcUrls, chainDefinitions, escrowWallet, Register.EMPTY, RpcTimeouts.REAL);
    }

    /** The same, with names meaning what they meant to earlier payments, and on the caller's clock and time limits. */
    public static Chains open(
            String rpcUrls, String chainDefinitions, Address escrowWallet, Register register, RpcTimeouts timeouts) {
        Map<String, ChainDefinition> definitions = ChainDefinitions.read(chainDefinitions, escrowWallet);
        var namesById = new HashMap<Long, String>();
        var chains = new ArrayList<Chain>();
        RpcUrls.parse(rpcUrls).forEach((name, urls) -> {
            ChainDefinition definition = definitions.get(name);
            if (definition == null)
                throw new IllegalArgumentException(
                        "RpcUrls names the chain %s, which is not one of %s; ChainDefinitions can add it"
                                .formatted(name, definitions.keySet()));
            // Under two names, one transfer would have two ids and could be credited twice.
            String twin = namesById.put(definition.network().chainId(), name);
            if (twin != null)
                throw new IllegalArgumentException(
                        "ChainDefinitions gives %s and %s the same chainId".formatted(twin, name));
            register.applyTo(definition.network())
                    .ifPresent(network -> chains.add(new EvmChain(
                            network, new Nodes(definition.of(network), urls, timeouts), timeouts.clock())));
        });
        return new Chains(chains);
    }
}
