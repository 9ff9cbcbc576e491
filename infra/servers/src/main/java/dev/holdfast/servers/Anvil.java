package dev.holdfast.servers;

import java.math.BigDecimal;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.web3j.utils.Numeric;

/** One anvil process, with its clock and its saved state. It knows nothing of what is on the chain. */
final class Anvil implements AutoCloseable {
    private static final Pattern LISTENING = Pattern.compile("Listening on (127\\.0\\.0\\.1:\\d+)\\R");
    private static final int SLOTS_IN_AN_EPOCH = 2;

    /** Anvil calls a block final once two epochs have followed it. */
    static final int FINALITY_LAG = 2 * SLOTS_IN_AN_EPOCH;

    /** Without a limit, anvil spills old states into the user's home directory. */
    private static final int STATES_KEPT = 1024;

    private final ServerDirectory directory;
    private final Optional<SavedState> saved;
    private final ChildProcess process;
    private final JsonRpc rpc;

    Anvil(long chainId, DevChain.Options options) {
        var command = command(chainId, options);
        directory = options.stateDirectory().map(ServerDirectory::kept).orElseGet(ServerDirectory::temporary);
        saved = options.stateDirectory().map(kept -> new SavedState(directory));
        saved.ifPresent(state -> command.addAll(state.anvilArguments()));
        process = directory.launch("anvil", command);
        try {
            rpc = new JsonRpc(URI.create("http://" + process.awaitOutput(LISTENING)));
            rpc.call("anvil_setLoggingEnabled", false);
            setClock(options.startTime().orElseGet(Instant::now));
        } catch (RuntimeException e) {
            process.close();
            directory.close();
            throw e;
        }
    }

    JsonRpc rpc() {
        return rpc;
    }

    /** Call once the chain is set up, so that no snapshot shows half of that. */
    void keepSaving() {
        saved.ifPresent(state -> state.keepSaving(rpc));
    }

    @Override
    public void close() {
        saved.ifPresent(SavedState::close);
        process.close();
        directory.close();
    }

    /** A restored chain may have been moved into the future, and its time must not run backwards. */
    private void setClock(Instant wanted) {
        long lastBlock =
                Numeric.toBigInt(rpc.block("latest").path("timestamp").asText()).longValueExact();
        rpc.call("evm_setTime", Math.max(wanted.getEpochSecond(), lastBlock));
    }

    private static List<String> command(long chainId, DevChain.Options options) {
        var command = new ArrayList<>(List.of(NodeTools.anvil().toString()));
        command.addAll(List.of("--host", "127.0.0.1", "--port", Integer.toString(options.port())));
        command.addAll(List.of("--chain-id", Long.toString(chainId), "--color", "never"));
        command.addAll(List.of("--slots-in-an-epoch", Integer.toString(SLOTS_IN_AN_EPOCH)));
        command.addAll(List.of("--prune-history", Integer.toString(STATES_KEPT)));
        options.startTime()
                .ifPresent(time -> command.addAll(List.of("--timestamp", Long.toString(time.getEpochSecond()))));
        options.blockTime()
                .map(interval -> BigDecimal.valueOf(interval.toMillis(), 3).toPlainString())
                .ifPresent(seconds -> command.addAll(List.of("--block-time", seconds, "--mixed-mining")));
        return command;
    }
}
