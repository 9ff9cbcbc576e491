package dev.holdfast.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.cli.operator.OperatorException;
import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.EvmChains;
import dev.holdfast.evm.Transactions;
import dev.holdfast.evm.UnsignedTransaction;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Works offline. */
@Command(name = "deploy-teller", description = "Print the unsigned transaction that deploys the Teller for a wallet.")
final class DeployTellerCommand extends Subcommand {
    @Option(names = "--wallet", required = true, paramLabel = "ADDRESS", description = "The escrow wallet.")
    String wallet = "";

    @Option(names = "--network", required = true, paramLabel = "NAME", description = "Such as bsc or ethereum.")
    String networkName = "";

    @Option(
            names = "--chain-definitions",
            paramLabel = "JSON",
            description = "The ChainDefinitions parameter, for a chain that is not built in.")
    String chainDefinitions = "";

    @Option(names = "--json", description = "Print the transaction as one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        Network network = network();
        UnsignedTransaction transaction = Transactions.deployTeller(network);
        ObjectNode fields = Json.object()
                .put("network", network.name())
                .put("escrowWallet", Addresses.checksummed(network.escrowWallet()))
                .put("teller", Addresses.checksummed(network.teller()))
                .put("chainId", transaction.chainId())
                .put("to", Addresses.checksummed(transaction.to()))
                .put("value", transaction.value().toString())
                .put("data", transaction.data());
        PrintWriter out = out();
        if (json) {
            out.println(Json.text(fields));
        } else {
            out.println("Send this from any account that has gas. The sender gains no rights over the Teller.");
            fields.forEachEntry((name, value) -> out.printf("%-13s %s%n", name, value.asText()));
        }
        out.flush();
        return 0;
    }

    private Network network() {
        String name = networkName.strip();
        if (!name.matches("[A-Za-z][\\w-]{0,23}"))
            throw new OperatorException("--network must be a chain's name, such as bsc.");
        try {
            // A chain is enabled by giving it a node. Opening one makes no connection.
            return EvmChains.open(name + "=http://127.0.0.1", chainDefinitions, Addresses.parse(wallet, "--wallet"))
                    .all()
                    .iterator()
                    .next()
                    .network();
        } catch (Refusal | IllegalArgumentException bad) {
            throw new OperatorException(
                    String.valueOf(bad.getMessage())
                            .replace("RpcUrls", "--network")
                            .replace("ChainDefinitions", "--chain-definitions"),
                    bad);
        }
    }
}
