package dev.holdfast.core.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.EscrowWallet;
import java.util.List;
import java.util.Optional;

/** One instruction, and what admins and the escrow wallet do with it. */
public record Payout(Market market, String id) {
    public Instruction now() {
        return market.service.orders().instruction(id);
    }

    /** The wallet sends whatever the service now hands out for it. It is mined, but not final. */
    public TxHash send() {
        Instruction instruction = now();
        Blockchain chain =
                market.world.chain(instruction.plan().asset().network()).truth();
        TxHash hash = new EscrowWallet(chain, instruction.wallet().address()).send(instruction);
        chain.mine(1);
        return hash;
    }

    public Payout sendAndSettle() {
        send();
        market.settles();
        return this;
    }

    public Payout approveAs(Command admin) {
        market.service.payouts().approve(admin, id);
        return this;
    }

    public Payout cancel() {
        market.service.payouts().cancel(Market.ADA, id, "Second thoughts");
        return this;
    }

    public Payout overrideAs(Command admin) {
        market.service.payouts().override(admin, id, "It was never signed");
        return this;
    }

    public Payout retry() {
        return new Payout(market, market.service.payouts().retry(Market.ADA, id).id());
    }

    /** The code of the gate's refusal, as the console would be shown it now. */
    public Optional<String> blocker() {
        return Optional.ofNullable(
                        market.service.payouts().blockers(List.of(now())).get(id))
                .map(Refusal::code);
    }

    public Payout is(String state) {
        assertThat(Deal.lower(now().state())).isEqualTo(state);
        return this;
    }
}
