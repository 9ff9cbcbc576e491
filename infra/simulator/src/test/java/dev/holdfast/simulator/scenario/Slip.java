package dev.holdfast.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.simulator.memory.Blockchain;
import dev.holdfast.simulator.memory.EscrowWallet;

/** One instruction, and what admins and the escrow wallet do with it. */
record Slip(Market market, String id) {
    Instruction now() {
        return market.service.orders().instruction(id);
    }

    /** The wallet sends whatever the service now hands out for it. It is mined, but not final. */
    TxHash send() {
        Instruction instruction = now();
        Blockchain chain =
                market.world.chain(instruction.plan().asset().network()).truth();
        TxHash hash = new EscrowWallet(chain).send(instruction);
        chain.mine(1);
        return hash;
    }

    Slip sendAndSettle() {
        send();
        market.settles();
        return this;
    }

    Slip approveAs(Command admin) {
        market.service.payouts().approve(admin, id);
        return this;
    }

    Slip cancel() {
        market.service.payouts().cancel(Market.ADA, id, "Second thoughts");
        return this;
    }

    Slip overrideAs(Command admin) {
        market.service.payouts().override(admin, id, "It was never signed");
        return this;
    }

    Slip retry() {
        return new Slip(market, market.service.payouts().retry(Market.ADA, id).id());
    }

    Slip is(String state) {
        assertThat(Deal.lower(now().state())).isEqualTo(state);
        return this;
    }
}
