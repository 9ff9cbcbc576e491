package dev.holdfast.core.memory;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.policy.Routing;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.usecase.journal.Committer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** One deployment's storage, chains, clock and chance. Any number of service instances can run on it. */
public final class World {
    private final PortCalls port = new PortCalls();
    private final MemoryJournal<OrderFact> orderJournal = new MemoryJournal<>(port);
    private final MemoryTaskQueue tasks = new MemoryTaskQueue(port);
    private final MemoryDirectory directory = new MemoryDirectory(port, tasks);
    private final Map<String, MemoryChain> chains = new LinkedHashMap<>();
    private final MemoryTransferIds transferIds = new MemoryTransferIds(port);
    private final MemoryRegistry registry = new MemoryRegistry(port);
    private Ports ports;
    private Instant now = Instant.parse("2030-01-07T09:00:00Z");

    public World(RandomGenerator random, List<Network> networks) {
        InstantSource clock = this::now;
        networks.forEach(
                network -> chains.put(network.name(), new MemoryChain(new Blockchain(network, clock), clock, port)));
        Keys keys = new Keys(
                directory,
                directory,
                tasks,
                new MemoryClaims(port),
                new MemoryDustStore(port),
                new MemoryCursors(port),
                new MemoryFindings(port),
                new MemorySeenMarkers(port),
                new MemoryLeases(port),
                new MemoryIdempotencyKeys(port),
                transferIds,
                registry,
                new MemoryAllowances(port),
                new MemoryAudits(port));
        Chains enabled = new Chains(List.copyOf(chains.values()));
        Providers providers = new Providers(enabled, List.of(), Routing.OWN_RAIL);
        ports = new Ports(
                orderJournal,
                new MemoryJournal<>(port),
                keys,
                enabled,
                providers,
                new MemoryInvoices(providers, directory),
                clock,
                random,
                this::pass);
    }

    public Ports ports() {
        return ports;
    }

    /** Deploys with other chain settings. Services that were built before keep theirs. */
    public void reconfigure(List<Network> configured) {
        Chains enabled = new Chains(configured.stream()
                .flatMap(network -> registry.content().applyTo(network).stream())
                .map(network -> chain(network.name()).definedAs(network))
                .toList());
        Providers providers = new Providers(enabled, List.of(), Routing.OWN_RAIL);
        ports = new Ports(
                orderJournal,
                ports.sellerJournal(),
                ports.keys(),
                enabled,
                providers,
                new MemoryInvoices(providers, directory),
                ports.clock(),
                ports.random(),
                ports.sleeper());
    }

    /** Leaves the tables as a release without a register or pinned ids would have. */
    public void forgetRegisterAndIds() {
        registry.clear();
        transferIds.clear();
    }

    /** The same deployment, with a provider beside our own rails. */
    public Ports portsWith(PaymentProvider provider, Function<Providers, Invoices> invoices) {
        Providers providers = new Providers(ports.chains(), List.of(provider), Routing.OWN_RAIL);
        return new Ports(
                orderJournal,
                ports.sellerJournal(),
                ports.keys(),
                ports.chains(),
                providers,
                invoices.apply(providers),
                ports.clock(),
                ports.random(),
                ports.sleeper());
    }

    public Ports portsWith(PaymentProvider provider) {
        return portsWith(provider, providers -> new MemoryInvoices(providers, directory));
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

    public void connect(Interceptor interceptor) {
        port.interceptor = interceptor;
    }

    /**
     * From now on, fails any call to a port from inside a rule. It walks the stack, which is too slow for the
     * simulator.
     */
    public void forbidPortsInRules() {
        port.check = call -> {
            boolean deciding = StackWalker.getInstance()
                    .walk(frames ->
                            frames.anyMatch(frame -> frame.getClassName().equals(Committer.class.getName())
                                    && frame.getMethodName().equals("decide")));
            if (deciding) throw new AssertionError("A rule called " + call);
        };
    }

    /** All that is in the task queues, due or not. */
    public List<Task> tasks() {
        return tasks.all();
    }

    /** How many watch list entries have been read from storage so far. */
    public long watchesRead() {
        return directory.watchesRead();
    }
}
