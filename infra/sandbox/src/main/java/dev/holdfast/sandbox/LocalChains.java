package dev.holdfast.sandbox;

import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevChain.Preset;
import dev.holdfast.servers.RequestContracts;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The sandbox's chains, kept on the same time as the handlers. */
final class LocalChains {
    private static final Duration BLOCK_TIME = Duration.ofSeconds(2);
    private static final int FEE_ACCOUNT = 9;

    private final List<DevChain> chains;
    private final SandboxClock clock;

    LocalChains(List<DevChain> chains, SandboxClock clock) {
        this.chains = chains;
        this.clock = clock;
        align();
    }

    static DevChain start(Preset preset, DataDirectory data, boolean manual, Instant now) {
        DevChain chain = DevChain.start(
                preset,
                new DevChain.Options(
                        data.stateOf("chains/" + preset.network()),
                        manual ? Optional.empty() : Optional.of(BLOCK_TIME),
                        0,
                        Optional.of(now)));
        try {
            RequestContracts.ensure(chain);
            return chain;
        } catch (RuntimeException e) {
            chain.close();
            throw e;
        }
    }

    List<DevChain> all() {
        return chains;
    }

    String defaultEscrow() {
        return chains.get(0).escrow();
    }

    String defaultFeeWallet() {
        return chains.get(0).account(FEE_ACCOUNT);
    }

    String rpcUrls() {
        return chains.stream()
                .map(chain -> chain.preset().network() + "=" + chain.rpcUrl())
                .collect(Collectors.joining(";"));
    }

    /** Makes sure that every chain has this wallet's Teller in a final block, and describes the chains. */
    Map<String, SandboxInfo.ChainInfo> equipFor(String escrow) {
        String teller = DevChain.tellerFor(escrow);
        var described = new LinkedHashMap<String, SandboxInfo.ChainInfo>();
        for (DevChain chain : chains) {
            if (!chain.hasCode(teller)) {
                chain.deployTeller(escrow);
                chain.reachFinality();
            }
            var tokens = new LinkedHashMap<String, SandboxInfo.TokenInfo>();
            chain.preset()
                    .tokens()
                    .forEach(token ->
                            tokens.put(token.symbol(), new SandboxInfo.TokenInfo(token.address(), token.decimals())));
            described.put(
                    chain.preset().network(),
                    new SandboxInfo.ChainInfo(
                            chain.rpcUrl().toString(), chain.chainId(), Abi.address(escrow), teller, tokens));
        }
        return described;
    }

    /** Moves all clocks forward, and mines a block on each chain to show it. */
    synchronized Instant advance(long seconds) {
        clock.advance(seconds);
        align();
        chains.forEach(chain -> chain.mine(1));
        return clock.instant();
    }

    /** A chain cannot go back, so if one was moved on directly, everything else catches up with it. */
    private void align() {
        for (DevChain chain : chains) {
            long lead = chain.time().getEpochSecond() - clock.instant().getEpochSecond();
            if (lead > 0) clock.advance(lead);
        }
        chains.forEach(chain -> chain.rpc("evm_setTime", clock.instant().getEpochSecond()));
    }
}
