package dev.holdfast.core.usecase.custody;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Registry;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.TreeMap;

/** Two admins record that an escrow wallet is lost. Its orders are then paid from the wallet that the settings name. */
public record CustodyMoves(Orders orders, Chains chains, Registry registry, TaskQueue tasks, InstantSource clock) {
    /** Later than any payment's deadline, whatever the settings were. */
    private static final Duration ALL_DEADLINES = Duration.ofDays(3_650);

    /** Repeating it finishes what an interrupted call left. */
    public CustodyMove record(Command command, Address lost, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        Register register = registry.read();
        if (!register.isLost(lost)) {
            CustodyMove.Vote vote = new CustodyMove.Vote(command.actor().id(), clock.instant());
            registry.store(CustodyMove.decide(
                    register.moveOf(lost), new CustodyMove(lost, successorsOf(lost, register), reason, vote, null)));
        }
        CustodyMove move = registry.read().moveOf(lost).orElseThrow();
        if (move.isAgreed()) {
            move.successors().forEach((network, wallet) -> registry.add(new KnownWallet(network, wallet.address())));
            closeCheckouts(command.withoutKey(), lost);
        }
        return move;
    }

    /** So that a repeated intent gets a new address instead of the lost wallet's. */
    public void closeCheckoutIfLost(OrderId order) {
        for (CustodyMove move : registry.read().moves()) {
            if (move.isAgreed()) close(Command.system("custody move"), order, move.lost());
        }
    }

    /** An intent that is repeated under its key gets its first answer, which must not be a lost wallet's address. */
    public void requireWalletInUse(Payment answered) {
        if (answered.isOpen() && registry.read().isLost(answered.rail().escrowWallet()))
            throw Refusal.conflict(
                    "custody_moved", "This payment's address is no longer ours; ask again with a new Idempotency-Key");
    }

    /** For answers that tell buyers where to pay, should the settings be rolled back to a lost wallet. */
    public void requireNoChainUsesALostWallet() {
        Register register = registry.read();
        chains.all().forEach(chain -> Registrations.requireNotLost(register, chain.network()));
    }

    private Map<String, Wallet> successorsOf(Address lost, Register register) {
        Map<String, Wallet> successors = new TreeMap<>();
        for (Chain chain : chains.all()) {
            Network network = chain.network();
            if (network.escrowWallet().equals(lost) || register.isLost(network.escrowWallet()))
                throw Refusal.conflict(
                        "wallet_in_use", "First give " + network.name() + " a new escrow wallet in the settings");
            successors.put(network.name(), network.wallet());
        }
        if (register.wallets().stream().noneMatch(known -> known.address().equals(lost)))
            throw Refusal.badInput(
                    "invalid_address",
                    "wallet",
                    "No payment is known to have used this wallet; an audit finds those of an earlier release");
        return successors;
    }

    private void closeCheckouts(Command command, Address lost) {
        Instant until = clock.instant().plus(ALL_DEADLINES);
        for (Chain chain : chains.all()) {
            for (Task task : tasks.due(Task.Kind.EXPIRE, chain.network().name(), until)) {
                try {
                    close(command, task.order(), lost);
                } catch (BrokenJournal broken) {
                    // Its checkout cannot be shown either, and the audit reports the journal.
                }
            }
        }
    }

    private void close(Command command, OrderId id, Address lost) {
        orders.change(
                id,
                command,
                (order, now) -> order.openPayment()
                        .filter(payment -> payment.rail().escrowWallet().equals(lost))
                        .map(payment -> Crediting.close(payment, Closure.CANCELLED))
                        .orElse(Decision.nothing()));
    }
}
