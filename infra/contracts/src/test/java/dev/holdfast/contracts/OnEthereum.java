package dev.holdfast.contracts;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import java.math.BigInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** One chain for a test class, wound back after each test. Its USDT is the awkward one that returns nothing. */
abstract class OnEthereum {
    static final String USDT = Preset.ETHEREUM.token("USDT").address();
    static final String USDC = Preset.ETHEREUM.token("USDC").address();
    static final String SELLER = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

    @AutoClose
    static DevChain chain;

    static DeployedTeller teller;
    private JsonNode snapshot;

    @BeforeAll
    static void startChain() {
        chain = DevChain.start(Preset.ETHEREUM, Options.temporary());
        teller = DeployedTeller.on(chain);
    }

    @BeforeEach
    void remember() {
        snapshot = chain.rpc("evm_snapshot");
    }

    @AfterEach
    void windBack() {
        chain.rpc("evm_revert", snapshot);
    }

    static void give(String holder, long usdt) {
        chain.mint("USDT", holder, BigInteger.valueOf(usdt));
    }

    static long usdtOf(String holder) {
        return chain.balanceOf("USDT", holder).longValueExact();
    }

    static DeployedTeller.Payout toSeller(long id, long usdt) {
        return new DeployedTeller.Payout(id, USDT, SELLER, usdt, DeployedTeller.FAR_FUTURE);
    }
}
