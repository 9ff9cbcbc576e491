package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.port.store.WatchList;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The directory and its watch list. Registering is several writes, and a crash can fall between them. */
final class MemoryDirectory implements Directory, WatchList {
    private final PortCalls port;
    private final TaskQueue tasks;
    private final Map<String, OrderId> orders = new HashMap<>();
    private final Map<Address, Watch> watches = new LinkedHashMap<>();
    private final Map<Address, Set<PaymentRef>> payers = new HashMap<>();
    private final Map<Alias, PaymentRef> aliases = new HashMap<>();
    private long watchesRead;

    MemoryDirectory(PortCalls port, TaskQueue tasks) {
        this.port = port;
        this.tasks = tasks;
    }

    @Override
    public void register(Task task, @Nullable Watch watch) {
        port.run("directory.list", () -> orders.put(task.subject(), task.order()));
        tasks.add(task);
        if (watch != null) port.run("watchList.add", () -> watches.put(watch.address(), watch));
    }

    @Override
    public Optional<OrderId> orderOf(String id) {
        return port.read("directory.orderOf", () -> Optional.ofNullable(orders.get(id)));
    }

    @Override
    public Optional<PaymentRef> ownerOfDepositAddress(Address address) {
        return port.read(
                "directory.ownerOf",
                () -> Optional.ofNullable(watches.get(address)).map(Watch::payment));
    }

    @Override
    public void alias(Alias alias, PaymentRef subject) {
        port.run("directory.alias", () -> aliases.put(alias, subject));
    }

    @Override
    public Optional<PaymentRef> find(Alias alias) {
        return port.read("directory.find", () -> Optional.ofNullable(aliases.get(alias)));
    }

    @Override
    public void addPayer(Address wallet, PaymentRef payment) {
        port.run(
                "directory.addPayer",
                () -> payers.computeIfAbsent(wallet, first -> new LinkedHashSet<>())
                        .add(payment));
    }

    @Override
    public List<PaymentRef> paymentsOfPayer(Address wallet) {
        return port.read("directory.paymentsOfPayer", () -> List.copyOf(payers.getOrDefault(wallet, Set.of())));
    }

    @Override
    public List<Watch> addedSince(Instant since) {
        List<Watch> found = port.read(
                "watchList.addedSince",
                () -> watches.values().stream()
                        .filter(watch -> !watch.addedAt().isBefore(since))
                        .toList());
        watchesRead += found.size();
        return found;
    }

    long watchesRead() {
        return watchesRead;
    }
}
