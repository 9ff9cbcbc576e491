package dev.holdfast.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.holdfast.contracts.DeployedTeller.Payout;
import dev.holdfast.contracts.DeployedTeller.Sweep;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.Artifact;
import dev.holdfast.servers.Create2;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;

class DeploymentTest extends OnEthereum {
    @Test
    void aDepositAddressCanBeWorkedOutWithoutAChain() {
        String address = DevChain.tellerFor(chain.escrow());
        // CREATE hashes the RLP list of the creator and its nonce, which for a contract starts at 1.
        String implementation = Abi.address(Hash.sha3("0xd694" + address.substring(2) + "01"));
        String erc1167 = "0x3d602d80600a3d3981f3363d3d373d3d3d363d73" + implementation.substring(2)
                + "5af43d82803e903d91602b57fd5bf3";

        assertThat(Abi.address(chain.call(address, Abi.call("implementation()"))))
                .isEqualTo(implementation);
        assertThat(teller.depositAddress(42)).isEqualTo(Create2.address(address, DeployedTeller.word(42), erc1167));
    }

    @Test
    void moneySentOnTheWrongChainIsRecoveredThere() {
        try (var bsc = DevChain.start(DevChain.Preset.BSC, DevChain.Options.temporary())) {
            var onBsc = DeployedTeller.on(bsc);
            String usdt = bsc.token("USDT").address();
            bsc.mint("USDT", teller.depositAddress(1), BigInteger.TEN);
            onBsc.approve(usdt, 10);

            String hash =
                    onBsc.pay(List.of(new Sweep(1, usdt)), new Payout(7, usdt, SELLER, 10, DeployedTeller.FAR_FUTURE));

            assertThat(onBsc.depositAddress(1)).isEqualTo(teller.depositAddress(1));
            assertThat(onBsc.events(hash)).containsExactly("Transfer", "Swept", "Transfer", "Approval", "Paid");
            assertThat(bsc.balanceOf("USDT", SELLER)).isEqualTo(10);
        }
    }

    @Test
    void anotherEscrowWalletGetsItsOwnTellerAndDepositAddresses() {
        var other = new DeployedTeller(chain, chain.deployTeller(SELLER));

        assertThat(Abi.address(chain.call(other.address(), Abi.call("escrow()"))))
                .isEqualTo(SELLER);
        assertThat(other.depositAddress(1)).isNotEqualTo(teller.depositAddress(1));
    }

    @Test
    void aTellerThatWouldSweepToNobodyCannotBeDeployed() {
        assertThatThrownBy(() -> chain.deploy(Artifact.named("Teller").initCode(Abi.ZERO_ADDRESS)))
                .hasMessageContaining(Abi.call("ZeroEscrow()"));
    }

    @Test
    void theCodeOnChainIsTheArtifactButForItsImmutables() throws IOException {
        JsonNode artifact = new ObjectMapper()
                .readTree(ProjectRoot.find().resolve(ArtifactsTest.TELLER).toFile());
        byte[] code =
                Abi.bytes(chain.rpc("eth_getCode", teller.address(), "latest").asText());

        for (JsonNode range : artifact.path("immutableReferences")) {
            int start = range.path("start").asInt();
            Arrays.fill(code, start, start + range.path("length").asInt(), (byte) 0);
        }

        assertThat(code).isEqualTo(Abi.bytes(artifact.path("deployedBytecode").asText()));
    }
}
