package dev.holdfast.simulator.memory;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.provider.Providers;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** One deployment's storage, chains, clock and chance. Any number of service instances can run on it. */
public final class World {
    private final Switchboard port = new Switchboard();
    private final MemoryJournal<OrderFact> orderJournal = new MemoryJournal<>(port);
    private final MemoryAgenda agenda = new MemoryAgenda(port);
    private final MemoryDirectory directory = new MemoryDirectory(port, agenda);
    private final Map<String, MemoryChain> chains = new LinkedHashMap<>();
    private final Ports ports;
    private Instant now = Instant.parse("2030-01-07T09:00:00Z");

    public World(RandomGenerator random, List<Network> networks) {
        InstantSource clock = this::now;
        networks.forEach(
                network -> chains.put(network.name(), new MemoryChain(new Blockchain(network, clock), clock, port)));
        Keys keys = new Keys(
                directory,
                directory,
                agenda,
                new MemoryClaims(port),
                new MemoryDustBin(port),
                new MemoryCursors(port),
                new MemoryFindings(port),
                new MemoryMarks(port),
                new MemoryIdempotencyKeys(port));
        Chains enabled = new Chains(List.copyOf(chains.values()));
        ports = new Ports(
                orderJournal,
                new MemoryJournal<>(port),
                keys,
                enabled,
                Providers.ownOnly(enabled),
                new Surroundings(clock, random, this::pass));
    }

    public Ports ports() {
        return ports;
    }

    public MemoryJournal<OrderFact> orderJournal() {
        return orderJournal;
    }

    public MemoryChain chain(String network) {
        return requireNonNull(chains.get(network), network);
    }

    public Instant now() {
        return now;
    }

    public void pass(Duration time) {
        now = now.plus(time);
    }

    public void connect(Wire wire) {
        port.wire = wire;
    }

    /** All that is on the poller's agenda, due or not. */
    public List<Task> tasks() {
        return agenda.all();
    }

    /** How many watch list entries have been read from storage so far. */
    public long watchesRead() {
        return directory.watchesRead();
    }
}
