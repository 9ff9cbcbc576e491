package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;

class DevSafeTest {
    @AutoClose
    private static DevChain chain;

    private static DevSafe safe;

    @BeforeAll
    static void start() {
        chain = DevChain.start(Preset.ETHEREUM, Options.temporary());
        safe = DevSafe.deploy(chain);
        chain.mint("USDT", DevSafe.address(), BigInteger.valueOf(1000));
    }

    @Test
    void theSameTwoOfThreeSafeIsAtTheSameAddressOnAnotherChain() {
        try (var bsc = DevChain.start(Preset.BSC, Options.temporary())) {
            DevSafe.deploy(bsc);
            DevSafe.deploy(bsc);

            assertThat(Abi.words(bsc.call(DevSafe.address(), Abi.call("getThreshold()"))))
                    .containsExactly(BigInteger.TWO);
            assertThat(bsc.call(DevSafe.address(), Abi.call("getOwners()")))
                    .isEqualTo("0x" + Abi.encode(List.of(bsc.account(7), bsc.account(8), bsc.account(6))));
        }
    }

    @Test
    void aSingleCallIsMadeByTheSafe() {
        safe.execute(List.of(transfer(chain.account(1), 7)));

        assertThat(chain.balanceOf("USDT", chain.account(1))).isEqualTo(7);
    }

    @Test
    void severalCallsGoInOneTransactionWithTheirValue() {
        String stranger = "0x000000000000000000000000000000000000bEEF";
        chain.send(chain.account(2), DevSafe.address(), "0x", "0x10");

        safe.execute(List.of(transfer(chain.account(2), 3), new DevSafe.Call(stranger, "0x", "0x10")));

        assertThat(chain.balanceOf("USDT", chain.account(2))).isEqualTo(3);
        assertThat(chain.rpc("eth_getBalance", stranger, "latest").asText()).isEqualTo("0x10");
    }

    @Test
    void oneFailingCallUndoesTheOthers() {
        var calls = List.of(transfer(chain.account(3), 1), transfer(chain.account(3), 1_000_000));

        assertThatThrownBy(() -> safe.execute(calls)).hasMessageContaining("reverted");
        assertThat(chain.balanceOf("USDT", chain.account(3))).isZero();
    }

    @Test
    void theSafeVouchesOnlyForTheMessageThatItsOwnersSigned() {
        String signature = safe.signMessage("Zoë");

        assertThat(isValidSignature("4Zoë", signature)).startsWith("0x1626ba7e");
        assertThatThrownBy(() -> isValidSignature("3Zoe", signature)).hasMessageContaining("GS026");
    }

    private static String isValidSignature(String lengthAndMessage, String signature) {
        String digest = Hash.sha3String("\u0019Ethereum Signed Message:\n" + lengthAndMessage);
        return chain.call(DevSafe.address(), Abi.call("isValidSignature(bytes32,bytes)", digest, Abi.bytes(signature)));
    }

    private static DevSafe.Call transfer(String to, long units) {
        return new DevSafe.Call(chain.token("USDT").address(), Abi.call("transfer(address,uint256)", to, units), "0x0");
    }
}
