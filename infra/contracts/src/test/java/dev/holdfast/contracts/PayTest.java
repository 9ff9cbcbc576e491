package dev.holdfast.contracts;

import static dev.holdfast.contracts.DeployedTeller.FAR_FUTURE;
import static dev.holdfast.contracts.DeployedTeller.payCall;
import static dev.holdfast.contracts.DeployedTeller.word;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.contracts.DeployedTeller.Holdings;
import dev.holdfast.contracts.DeployedTeller.Payout;
import dev.holdfast.contracts.DeployedTeller.Sweep;
import dev.holdfast.contracts.DeployedTeller.Use;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.Artifact;
import dev.holdfast.servers.DevSafe;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PayTest extends OnEthereum {
    private static final List<Sweep> NO_SWEEPS = List.of();

    @BeforeEach
    void fundTheEscrowWallet() {
        give(chain.escrow(), 100);
        teller.approve(USDT, 1000);
    }

    @Test
    void aPayoutSweepsWhatItNeedsOnTheWay() {
        give(teller.depositAddress(1), 50);

        String hash = teller.pay(List.of(new Sweep(1, USDT)), toSeller(7, 140));

        assertThat(teller.events(hash)).containsExactly("Transfer", "Swept", "Transfer", "Paid");
        assertThat(teller.lastEventFields(hash)).isEqualTo(Abi.encode(word(7), USDT, SELLER, 140));
        assertThat(teller.use(7)).isEqualTo(Use.paid(chain.time()));
        assertThat(usdtOf(SELLER)).isEqualTo(140);
        assertThat(usdtOf(chain.escrow())).isEqualTo(10);
    }

    @Test
    void aRepeatedIdPaysOnceWithinABatchAndAcrossTransactions() {
        String first = teller.pay(NO_SWEEPS, toSeller(7, 10), toSeller(7, 10));
        Use use = teller.use(7);
        chain.advanceTime(60);

        String second = teller.pay(NO_SWEEPS, toSeller(7, 20));

        assertThat(teller.events(first)).containsExactly("Transfer", "Paid", "Skipped");
        assertThat(teller.events(second)).containsExactly("Skipped");
        assertThat(teller.use(7)).isEqualTo(use);
        assertThat(usdtOf(SELLER)).isEqualTo(10);
    }

    @Test
    void aVoidedIdNeverPays() {
        assertThat(teller.events(teller.voidId(7))).containsExactly("Voided");
        Instant voidedAt = chain.time();

        teller.pay(NO_SWEEPS, toSeller(7, 10));

        assertThat(teller.use(7)).isEqualTo(Use.voided(voidedAt));
        assertThat(usdtOf(SELLER)).isZero();
    }

    @Test
    void voidingAPaidIdLeavesItPaid() {
        teller.pay(NO_SWEEPS, toSeller(7, 10));
        Instant paidAt = chain.time();

        assertThat(teller.events(teller.voidId(7))).isEmpty();
        assertThat(teller.use(7)).isEqualTo(Use.paid(paidAt));
    }

    @Test
    void aPayoutIsGoodInTheSecondOfItsDeadlineAndNotAfter() {
        long now = chain.time().getEpochSecond() + 3600;
        chain.rpc("evm_setNextBlockTimestamp", now);

        teller.pay(NO_SWEEPS, new Payout(7, USDT, SELLER, 10, now), new Payout(8, USDT, SELLER, 20, now - 1));

        assertThat(teller.use(8)).isEqualTo(Use.UNUSED);
        assertThat(usdtOf(SELLER)).isEqualTo(10);
    }

    @Test
    void oneStaleIdDoesNotHoldUpItsBatch() {
        teller.voidId(8);

        String hash = teller.pay(NO_SWEEPS, toSeller(7, 1), toSeller(8, 2), toSeller(9, 4));

        assertThat(teller.events(hash)).containsExactly("Transfer", "Paid", "Skipped", "Transfer", "Paid");
        assertThat(usdtOf(SELLER)).isEqualTo(5);
    }

    @Test
    void onlyTheEscrowWalletMayPayOrVoid() {
        for (String call : List.of(payCall(NO_SWEEPS, List.of(toSeller(7, 10))), DeployedTeller.voidCall(7))) {
            assertThatThrownBy(() -> chain.send(SELLER, teller.address(), call, "0x0"))
                    .hasMessageContaining(Abi.call("NotEscrow(address)", SELLER));
        }
        assertThat(teller.use(7)).isEqualTo(Use.UNUSED);
    }

    @Test
    void aPayoutThatTheTokenRefusesSpendsNoIdOfItsBatch() {
        assertThatThrownBy(() -> teller.pay(NO_SWEEPS, toSeller(7, 10), toSeller(8, 500)))
                .hasMessageContaining("balance too low");

        assertThat(teller.use(7)).isEqualTo(Use.UNUSED);
        assertThat(usdtOf(SELLER)).isZero();
    }

    @Test
    void anAddressWithoutCodeCannotPassForAToken() {
        var payout = new Payout(7, DeployedTeller.NATIVE_COIN, SELLER, 10, FAR_FUTURE);

        assertThatThrownBy(() -> teller.pay(NO_SWEEPS, payout))
                .hasMessageContaining(Abi.call("SafeERC20FailedOperation(address)", payout.token()));
    }

    @Test
    void aFrozenDepositAddressBlocksNeitherOtherSweepsNorThePayout() {
        give(teller.depositAddress(1), 50);
        give(teller.depositAddress(2), 30);
        chain.setFrozen("USDT", teller.depositAddress(1), true);

        String hash = teller.pay(List.of(new Sweep(1, USDT), new Sweep(2, USDT)), toSeller(7, 130));

        assertThat(teller.events(hash)).containsExactly("SweepFailed", "Transfer", "Swept", "Transfer", "Paid");
        assertThat(teller.holdings(USDT, 1)).isEqualTo(new Holdings(50, 0));
        assertThat(usdtOf(SELLER)).isEqualTo(130);
    }

    @Test
    void aTokenThatBurnsAllItsGasDoesNotBlockThePayout() {
        String hash = teller.pay(List.of(new Sweep(1, tokenThatBurns(Long.MAX_VALUE))), toSeller(7, 10));

        assertThat(teller.events(hash)).containsExactly("SweepFailed", "Transfer", "Paid");
    }

    /** The sweep is costly, so that the 1/64 kept back from it would be enough to finish the transaction. */
    @Test
    void noGasLimitLetsPaySucceedWithoutItsSweep() {
        List<Sweep> sweeps = List.of(new Sweep(1, tokenThatBurns(500_000)));

        String cheapestSuccess = IntStream.iterate(50_000, gas -> gas <= 1_000_000, gas -> gas + 50_000)
                .mapToObj(gas -> sendWithGas(payCall(sweeps, List.of()), gas))
                .filter(hash -> chain.receipt(hash).path("status").asText().equals("0x1"))
                .findFirst()
                .orElseThrow();

        assertThat(teller.events(cheapestSuccess)).containsExactly("Swept");
    }

    @Test
    void aSafeAsEscrowWalletPaysOnceWhenItsBatchIsExecutedTwice() {
        var safe = DevSafe.deploy(chain);
        var ofSafe = new DeployedTeller(chain, chain.deployTeller(DevSafe.address()));
        give(ofSafe.depositAddress(1), 100);
        var batch = List.of(
                new DevSafe.Call(USDT, Abi.call("approve(address,uint256)", ofSafe.address(), 40), "0x0"),
                new DevSafe.Call(
                        ofSafe.address(), payCall(List.of(new Sweep(1, USDT)), List.of(toSeller(7, 40))), "0x0"));

        safe.execute(batch);
        safe.execute(batch);

        assertThat(usdtOf(SELLER)).isEqualTo(40);
        assertThat(usdtOf(DevSafe.address())).isEqualTo(60);
    }

    private static String tokenThatBurns(long gas) {
        String token = chain.deploy(Artifact.named("HostileToken").bytecode());
        chain.arrange(token, Abi.call("burnGasOnTransfer(uint256)", gas));
        return token;
    }

    private static String sendWithGas(String data, int gas) {
        String limit = "0x" + Integer.toHexString(gas);
        var transaction = Map.of("from", chain.escrow(), "to", teller.address(), "data", data, "gas", limit);
        return chain.rpc("eth_sendTransaction", transaction).asText();
    }
}
