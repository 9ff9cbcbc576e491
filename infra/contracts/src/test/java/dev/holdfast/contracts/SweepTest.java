package dev.holdfast.contracts;

import static dev.holdfast.contracts.DeployedTeller.NATIVE_COIN;
import static dev.holdfast.contracts.DeployedTeller.sweepCall;
import static dev.holdfast.contracts.DeployedTeller.word;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.contracts.DeployedTeller.Holdings;
import dev.holdfast.contracts.DeployedTeller.Sweep;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.Artifact;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class SweepTest extends OnEthereum {
    @Test
    void aStrangerSweepsAUsdtThatReturnsNothingIntoTheEscrowWallet() {
        give(teller.depositAddress(1), 100);
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(100, 0));

        String hash = teller.sweep(new Sweep(1, USDT));

        assertThat(teller.events(hash)).containsExactly("Transfer", "Swept");
        assertThat(teller.lastEventFields(hash)).isEqualTo(Abi.encode(word(1), USDT, 100));
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(0, 100));
        assertThat(usdtOf(chain.escrow())).isEqualTo(100);
    }

    @Test
    void aSecondDepositAfterASweepIsCountedAndSweptToo() {
        give(teller.depositAddress(1), 100);
        teller.sweep(new Sweep(1, USDT));
        give(teller.depositAddress(1), 30);
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(30, 100));

        teller.sweep(new Sweep(1, USDT), new Sweep(1, USDT));

        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(0, 130));
        assertThat(usdtOf(chain.escrow())).isEqualTo(130);
    }

    @Test
    void eachAddressAndTokenHasItsOwnCount() {
        give(teller.depositAddress(1), 100);
        give(teller.depositAddress(2), 20);
        chain.mint("USDC", teller.depositAddress(1), BigInteger.TEN);

        teller.sweep(new Sweep(1, USDT), new Sweep(1, USDC));

        assertThat(teller.holdings(USDC, 1)).isEqualTo(new Holdings(0, 10));
        assertThat(chain.call(
                        teller.address(), Abi.call("deposits(address,bytes32[])", USDT, List.of(word(1), word(2)))))
                .isEqualTo("0x" + Abi.encode(List.of(0, 20), List.of(100, 0)));
    }

    @Test
    void anEmptyAddressIsSkippedAndNotDeployed() {
        String hash = teller.sweep(new Sweep(1, USDT), new Sweep(1, NATIVE_COIN));

        assertThat(teller.events(hash)).isEmpty();
        assertThat(chain.hasCode(teller.depositAddress(1))).isFalse();
    }

    @Test
    void nativeCoinIsSweptBeforeAndAfterTheAddressHasCode() {
        chain.rpc("anvil_setBalance", chain.escrow(), "0x0");
        chain.send(SELLER, teller.depositAddress(1), "0x", "0x5");
        teller.sweep(new Sweep(1, NATIVE_COIN));
        chain.send(SELLER, teller.depositAddress(1), "0x", "0x3");

        teller.sweep(new Sweep(1, NATIVE_COIN));

        assertThat(teller.holdings(NATIVE_COIN, 1)).isEqualTo(new Holdings(0, 8));
        assertThat(chain.rpc("eth_getBalance", chain.escrow(), "latest").asText())
                .isEqualTo("0x8");
    }

    @Test
    void notEvenTheEscrowWalletCanEmptyAnAddressBehindTheTellersBack() {
        String deposit = teller.depositAddress(1);
        give(deposit, 100);
        teller.sweep(new Sweep(1, USDT));
        give(deposit, 30);

        assertThatThrownBy(() -> chain.send(chain.escrow(), deposit, forward(30), "0x0"))
                .hasMessageContaining(Abi.call("NotTeller(address)", chain.escrow()));
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(30, 100));
    }

    @Test
    void aFrozenAddressFailsAPlainSweepAndIsNotCounted() {
        give(teller.depositAddress(1), 100);
        chain.setFrozen("USDT", teller.depositAddress(1), true);

        assertThatThrownBy(() -> teller.sweep(new Sweep(1, USDT))).hasMessageContaining("sender is frozen");
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(100, 0));
    }

    @Test
    void aHostileTokenThatReentersSweepLeavesTheRealCountRight() {
        give(teller.depositAddress(1), 100);
        String hostile = tokenThatCalls(teller.address(), sweepCall(new Sweep(1, USDT)));

        String hash = teller.sweep(new Sweep(1, hostile), new Sweep(1, USDT));

        assertThat(teller.events(hash)).containsExactly("Transfer", "Swept", "CalledBack", "Swept");
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(0, 100));
        assertThat(usdtOf(chain.escrow())).isEqualTo(100);
    }

    @Test
    void aHostileTokenCannotCommandTheAddressThatCalledIt() {
        give(teller.depositAddress(1), 100);

        teller.sweep(new Sweep(1, tokenThatCalls(teller.depositAddress(1), forward(100))));

        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(100, 0));
    }

    @Test
    void aHostileTokenCannotPayEvenInsideTheEscrowWalletsOwnTransaction() {
        give(chain.escrow(), 100);
        teller.approve(USDT, 100);
        String hostile = tokenThatCalls(teller.address(), DeployedTeller.payCall(List.of(), List.of(toSeller(7, 100))));

        String hash = teller.pay(List.of(new Sweep(1, hostile)));

        assertThat(teller.events(hash)).containsExactly("CalledBack", "Swept");
        assertThat(usdtOf(chain.escrow())).isEqualTo(100);
    }

    private static String forward(long usdt) {
        return Abi.call("forward(address,uint256)", USDT, usdt);
    }

    private static String tokenThatCalls(String target, String data) {
        String token = chain.deploy(Artifact.named("HostileToken").bytecode());
        chain.arrange(token, Abi.call("callOnTransfer(address,bytes)", target, Abi.bytes(data)));
        return token;
    }
}
