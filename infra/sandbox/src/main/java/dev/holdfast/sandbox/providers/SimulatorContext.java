package dev.holdfast.sandbox.providers;

import dev.holdfast.sandbox.support.Log;
import dev.holdfast.servers.DevChain;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * What the sandbox lends a simulator.
 *
 * @param state where to keep what must survive a restart, if anything is to
 */
public record SimulatorContext(List<DevChain> chains, Clock clock, Optional<Path> state, String apiUrl, Log log) {
    public DevChain chain(DevChain.Preset preset) {
        return chains.stream()
                .filter(chain -> chain.preset() == preset)
                .findFirst()
                .orElseThrow();
    }

    public <T> RecordStore<T> store(String name, Class<T> type) {
        return new RecordStore<>(state.map(folder -> folder.resolve(name + ".json")), type);
    }

    SimulatorContext inFolder(String name) {
        return new SimulatorContext(chains, clock, state.map(folder -> folder.resolve(name)), apiUrl, log);
    }
}
