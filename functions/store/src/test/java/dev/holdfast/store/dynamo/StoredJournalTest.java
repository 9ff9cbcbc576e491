package dev.holdfast.store.dynamo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/**
 * Items that the service once wrote, and what they meant then. Every later release must read them the same, so a new
 * fact, component or enum constant adds a journal to the fixture, and no line of it ever changes.
 */
class StoredJournalTest {

    /** Each is the state of an open instruction. Only an imported payout stores its state, and it is always over. */
    private static final Set<String> NEVER_STORED = Set.of(
            "Instruction.State.AWAITING_APPROVAL",
            "Instruction.State.READY",
            "Instruction.State.SUBMITTED",
            "Instruction.State.CANCELLING",
            "Instruction.State.UNKNOWN");

    @Test
    void format1LoadsToTheSameStateAndHashes() throws IOException {
        List<String> states = load();

        assertThat(states).containsExactlyElementsOf(Files.readAllLines(Format1.FOLDER.resolve("format-1.states.txt")));
    }

    @Test
    void theFixtureHasEveryNameThatCanBeStored() throws IOException {
        Set<String> missing = StoredNames.possible();
        for (var journal : Format1.journals().entrySet()) {
            Class<?> facts = Seller.isJournal(journal.getKey()) ? SellerFact.class : OrderFact.class;
            for (var item : journal.getValue())
                missing.removeAll(
                        StoredNames.in(Format1.JSON.readTree(item.get("body").s()), facts));
        }

        assertThat(missing)
                .as("names that the fixture lacks: append a journal that has them")
                .containsExactlyInAnyOrderElementsOf(NEVER_STORED);
    }

    private List<String> load() throws IOException {
        List<String> states = new ArrayList<>();
        Format1.journals()
                .forEach((name, items) ->
                        states.addAll(Seller.isJournal(name) ? seller(name, items) : order(name, items)));
        return states;
    }

    private List<String> seller(String name, List<Map<String, AttributeValue>> items) {
        History<SellerFact> history = read(SellerFact.class, name, items);
        Seller seller = history.replay(Seller.ofJournal(name));
        List<String> lines = new ArrayList<>(List.of(name + " " + history.headHash()));
        for (String network : seller.networks()) {
            SellerFact.DestinationSet latest = seller.latest(network).orElseThrow();
            lines.add("  %s %s from %s".formatted(network, latest.address().value(), latest.effectiveAt()));
        }
        return lines;
    }

    private List<String> order(String name, List<Map<String, AttributeValue>> items) {
        History<OrderFact> history = read(OrderFact.class, name, items);
        Order order = history.replay(new Order(OrderId.ofJournal(name)));
        List<String> lines = new ArrayList<>(List.of(name + " " + history.headHash() + " " + order.status()));
        for (Payment payment : order.payments()) {
            lines.add("  payment %s %s/%s expects %s at %s, refunds to %s, metadata %s"
                    .formatted(
                            payment.id(),
                            payment.state().status(),
                            payment.state().escrowState(),
                            payment.terms().required(),
                            payment.rail().receiver().value(),
                            payment.refundAddress().map(Address::value).orElse("nobody"),
                            payment.metadata()));
            payment.allFunds()
                    .forEach(funds -> funds.balances().forEach((account, balance) -> {
                        if (balance.isPositive()) lines.add("    " + account + " " + balance);
                    }));
            payment.instructions()
                    .forEach(instruction -> lines.add("    instruction %s %s %s %s to %s"
                            .formatted(
                                    instruction.id(),
                                    instruction.plan().kind(),
                                    instruction.state(),
                                    instruction.plan().netAmount(),
                                    instruction.plan().recipient().value())));
        }
        return lines;
    }

    private <F> History<F> read(Class<F> factType, String name, List<Map<String, AttributeValue>> items) {
        return new JournalItems<>(factType).toHistory(name, items);
    }
}
