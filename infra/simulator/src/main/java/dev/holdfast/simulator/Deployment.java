package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.memory.World;
import dev.holdfast.core.port.chain.Chain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The operator's settings, and the instances of the service that run under them. */
final class Deployment {
    private final World world;
    private final Policy policy;
    private final @Nullable Custodian custodian;
    private final Map<Integer, Holdfast> instances = new HashMap<>();
    private List<Network> networks;

    Deployment(World world, Policy policy, List<Network> networks, @Nullable Custodian custodian) {
        this.world = world;
        this.policy = policy;
        this.networks = networks;
        this.custodian = custodian;
        world.reconfigure(networks);
    }

    /** Each call that is under way has an instance of its own. */
    Holdfast instance(int depth) {
        return instances.computeIfAbsent(
                depth, cold -> Holdfast.on(custodian == null ? world.ports() : world.portsWith(custodian), policy));
    }

    void crash(int depth) {
        instances.remove(depth);
    }

    /** The one that new payments get. */
    Wallet wallet() {
        return networks.get(0).wallet();
    }

    /** Only while no call is under way. */
    void change(UnaryOperator<Network> change) {
        networks = networks.stream().map(change).toList();
        refresh();
    }

    /** The runtime reads the register of assets and wallets again every few minutes. */
    void refresh() {
        List<Network> before = inForce();
        world.reconfigure(networks);
        if (!inForce().equals(before)) instances.clear();
    }

    private List<Network> inForce() {
        return world.ports().chains().all().stream().map(Chain::network).toList();
    }
}
