package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class SandboxClientTest {
    private final SandboxClient client = NotesStack.shared().client;

    @Test
    void anInstructionIsSentInOrderOnTheChainThatItNames() {
        DevChain ethereum = client.chain("ethereum");
        String seller = ethereum.account(5);
        ObjectNode instruction = Json.object();
        for (String data : List.of(
                Abi.call("mint(address,uint256)", ethereum.escrow(), BigInteger.TEN),
                Abi.call("transfer(address,uint256)", seller, BigInteger.TEN))) {
            instruction
                    .withArrayProperty("transactions")
                    .addObject()
                    .put("chainId", 1)
                    .put("from", ethereum.escrow())
                    .put("to", ethereum.token("USDT").address())
                    .put("data", data)
                    .put("value", "0x0");
        }

        assertThat(client.sendTransactions(instruction)).hasSize(2);
        assertThat(ethereum.balanceOf("USDT", seller)).isEqualTo(BigInteger.TEN);
    }

    @Test
    void anUnexpectedStatusQuotesTheRequestAndTheAnswer() {
        assertThatThrownBy(() -> client.as("ann", "buyer").get("/missing").data())
                .hasMessage("GET /missing answered 404 instead of 200: {\"message\":\"Not Found\"}");
    }
}
