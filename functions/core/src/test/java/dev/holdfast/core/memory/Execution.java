package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Teller;
import java.util.ArrayList;
import java.util.List;

/** Runs one transaction the way the tokens and {@code Teller.sol} would. Allowances and gas are left out. */
final class Execution {
    private final Blockchain chain;
    private final Block block;
    private final int firstLogIndex;
    private final Transaction transaction;
    private final ChainState state;
    private final List<Transfer> transfers = new ArrayList<>();
    private final List<TellerPayout> payouts = new ArrayList<>();

    record Result(Receipt receipt, ChainState state) {}

    private Execution(Blockchain chain, Block block, int firstLogIndex, Transaction transaction, ChainState state) {
        this.chain = chain;
        this.block = block;
        this.firstLogIndex = firstLogIndex;
        this.transaction = transaction;
        this.state = state;
    }

    /** A transaction that reverts still spends its nonce. */
    static Result run(Blockchain chain, Block block, int firstLogIndex, Transaction transaction, ChainState before) {
        Execution run = new Execution(chain, block, firstLogIndex, transaction, before.copy());
        boolean succeeded = transaction.calls().stream().allMatch(run::perform);
        ChainState after = succeeded ? run.state : before.copy();
        if (transaction.nonce() != null) after.nonces.merge(transaction.sender(), 1L, Long::sum);
        return new Result(
                new Receipt(
                        transaction.hash(),
                        succeeded,
                        block,
                        transaction.sender(),
                        succeeded ? List.copyOf(run.transfers) : List.of(),
                        succeeded ? List.copyOf(run.payouts) : List.of(),
                        List.of()),
                after);
    }

    private boolean perform(Call call) {
        if (call instanceof Call.Send send) return transfer(send.from(), send.to(), send.amount());
        if (call instanceof Call.Pay pay) return pay(pay);
        if (call instanceof Call.Sweep sweep) sweep(sweep);
        if (call instanceof Call.Burn burn && !state.uses.containsKey(burn.id())) use(burn.id(), Teller.Outcome.VOIDED);
        return true;
    }

    /** One that fails holds nothing else up, as inside the Teller's {@code pay}. */
    private void sweep(Call.Sweep sweep) {
        Address deposit = Blockchain.depositAddress(sweep.wallet().teller(), sweep.paymentId());
        Money amount = state.balance(sweep.asset(), deposit);
        if (transfer(deposit, sweep.wallet().address(), amount)) state.countSweep(deposit, amount);
    }

    private boolean pay(Call.Pay pay) {
        if (state.uses.containsKey(pay.id()) || block.time().isAfter(pay.deadline())) return true;
        use(pay.id(), Teller.Outcome.PAID);
        if (!transfer(transaction.sender(), pay.recipient(), pay.amount())) return false;
        payouts.add(new TellerPayout(
                Networks.walletAt(transaction.sender()).orElseThrow().teller(),
                pay.id(),
                transfers.get(transfers.size() - 1)));
        return true;
    }

    private void use(String id, Teller.Outcome outcome) {
        state.uses.put(id, new Teller.Use(outcome, block.time()));
        state.usedIn.put(id, transaction.hash());
    }

    private boolean transfer(Address from, Address to, Money amount) {
        if (amount.isZero()) return true;
        if (chain.isFrozen(amount.asset(), from)) return false;
        if (Networks.walletAt(from).isPresent() && amount.exceeds(state.balance(amount.asset(), from))) return false;
        state.move(from, to, amount);
        TransferId id =
                new TransferId(chain.network().name(), transaction.hash(), (long) firstLogIndex + transfers.size());
        transfers.add(new Transfer(id, from, to, amount, block.number()));
        return true;
    }
}
