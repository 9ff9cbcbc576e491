package dev.holdfast.api.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.Addresses;
import java.util.List;
import java.util.Optional;

/** An audit's outcome. */
public final class SolvencyJson {
    private SolvencyJson() {}

    /** {@code solvent} is null until an audit has been able to say. */
    public static ObjectNode of(Optional<Solvency> last) {
        ObjectNode json = Json.object()
                .put("checkedAt", Json.time(last.map(Solvency::checkedAt)))
                .put(
                        "solvent",
                        last.filter(solvency -> solvency.isProven() || solvency.hasShortfall())
                                .map(Solvency::isProven)
                                .orElse(null));
        last.map(Solvency::problems).orElse(List.of()).forEach(json.putArray("problems")::add);
        json.set(
                "withShkeeper",
                Json.array(last.stream()
                        .flatMap(solvency -> solvency.withShkeeper().stream())
                        .map(entrusted -> FundsJson.asset(entrusted.owed().asset())
                                .put("owed", entrusted.owed().plain())
                                .put(
                                        "reported",
                                        Optional.ofNullable(entrusted.reported())
                                                .map(Money::plain)
                                                .orElse(null)))));
        return json.set(
                "assets",
                Json.array(last.stream()
                        .flatMap(solvency -> solvency.lines().stream())
                        .map(line -> FundsJson.asset(line.asset())
                                .put("escrowWallet", Addresses.checksummed(line.escrowWallet()))
                                .put("block", line.block())
                                .put("owed", line.owed().plain())
                                .put("inWallet", line.inWallet().plain())
                                .put("unswept", line.unswept().plain())
                                .put("onChain", line.onChain().plain())
                                .put("shortfall", line.shortfall().plain())
                                .put("excess", line.excess().plain())
                                .put("frozen", line.frozen().plain())
                                .<ObjectNode>set(
                                        "paymentIds",
                                        Json.array(line.paymentIds().stream().map(TextNode::new))))));
    }
}
