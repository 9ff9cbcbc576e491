package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.faults.Faults;
import dev.holdfast.servers.DevSafe;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WalletsTest extends FaultyNodesFixture {
    private static final String MESSAGE = "Pay Zoë's orders to this address";
    private static final Address SAFE = new Address(DevSafe.address());

    private final Chain chain = through(first);
    private final Address account = testChain.account(1);
    private final String signature = testChain.dev().personalSign(account.value(), MESSAGE);

    @Test
    void anAccountsSignatureNeedsNoNodeHoweverItIsWritten() {
        String lowRecoveryId = signature.substring(0, 130) + (signature.endsWith("1b") ? "00" : "01");

        for (String written : List.of(
                signature, lowRecoveryId, " " + signature.toUpperCase(Locale.ROOT) + "\n", signature.substring(2)))
            assertThat(chain.isSignedBy(account, MESSAGE, written)).as(written).isTrue();
        assertThat(first.calls()).isZero();
    }

    @Test
    void itProvesNothingAboutAnotherMessageOrAccount() {
        Address identityPrecompile = new Address("0x%040x".formatted(4));

        assertThat(chain.isSignedBy(account, MESSAGE + ".", signature)).isFalse();
        for (Address other : List.of(
                testChain.account(2), identityPrecompile, chain.network().teller()))
            assertThat(chain.isSignedBy(other, MESSAGE, signature)).isFalse();
    }

    @Test
    void garbageIsFalse() {
        for (String garbage : List.of(
                "",
                "0x",
                "0x1",
                "signed",
                "0x" + "00".repeat(65),
                "0x" + "ff".repeat(64) + "1b",
                "0x" + "ab".repeat(100_000)))
            assertThat(chain.isSignedBy(account, MESSAGE, garbage)).isFalse();
    }

    @Test
    void aSafeVouchesForItsOwnersSignaturesAndAnOutageIsNotANo() {
        String owners = DevSafe.deploy(testChain.dev()).signMessage(MESSAGE);

        assertThat(chain.isSignedBy(SAFE, MESSAGE, owners)).isTrue();
        assertThat(chain.isSignedBy(SAFE, MESSAGE + ".", owners)).isFalse();
        assertThat(chain.isSignedBy(SAFE, MESSAGE, signature)).isFalse();

        first.inject(Faults.error("eth_call", -32603, "internal error"));
        assertUnavailable(() -> chain.isSignedBy(SAFE, MESSAGE, owners), "-32603");
    }

    @Test
    void aDelegatedAccountIsStillAnAccount() {
        Address delegated = testChain.account(5);
        testChain.send(Transactions.plainTransfer(chain.network(), delegated, account, testChain.usdt(0)));
        testChain
                .dev()
                .rpc(
                        "anvil_setCode",
                        delegated.value(),
                        "0xef0100" + chain.network().teller().value().substring(2));

        assertThat(chain.isSignedBy(delegated, MESSAGE, testChain.dev().personalSign(delegated.value(), MESSAGE)))
                .isTrue();
        assertThat(chain.nextNonce(delegated)).isEqualTo(1);
    }

    @Test
    void aWaitingTransactionTakesANonceButHasNotSpentIt() {
        long spent = chain.spentNonces(account, testChain.head());
        testChain.dev().rpc("evm_setAutomine", false);
        try {
            testChain.dev().rpc("eth_sendTransaction", Map.of("from", account.value(), "to", account.value()));

            assertThat(chain.nextNonce(account)).isEqualTo(spent + 1);
            assertThat(chain.spentNonces(account, testChain.head())).isEqualTo(spent);
        } finally {
            testChain.dev().mine(1);
            testChain.dev().rpc("evm_setAutomine", true);
        }
        assertThat(chain.spentNonces(account, testChain.head())).isEqualTo(spent + 1);
    }

    @Test
    void aSafesPayoutIsReadFromItsLogsAndSpendsItsOwnNonce() {
        DevSafe safe = DevSafe.deploy(testChain.dev());
        var teller = new Address(testChain.dev().deployTeller(SAFE.value()));
        testChain.give(SAFE, testChain.usdt(5));
        long before = testChain.head();
        var payout = new Transactions.Payout(
                TestChain.freshId(),
                account,
                testChain.usdt(5),
                testChain.dev().time().plusSeconds(600));

        String hash =
                safe.execute(Transactions.tellerPay(chain.network(), SAFE, teller, List.of(), List.of(payout)).stream()
                        .map(transaction -> new DevSafe.Call(transaction.to().value(), transaction.data(), "0x0"))
                        .toList());

        Receipt receipt = chain.receipt(new TxHash(hash)).orElseThrow();
        assertThat(receipt.sender()).isNotEqualTo(SAFE);
        assertThat(receipt.payouts()).map(paid -> paid.transfer().from()).containsExactly(SAFE);
        assertThat(chain.spentNonces(SAFE, before)).isZero();
        assertThat(chain.spentNonces(SAFE, testChain.head())).isEqualTo(1);
        assertThat(chain.nextNonce(SAFE)).isEqualTo(1);
    }
}
