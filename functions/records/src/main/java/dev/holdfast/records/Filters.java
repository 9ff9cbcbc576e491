package dev.holdfast.records;

import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.PaymentState.Status;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Comma lists in a query, in any letter case. */
final class Filters {
    private Filters() {}

    static Set<Status> statuses(Fields query, Set<Status> usual) {
        return parse(query, "status", Status.class, usual, Map.of("success", Set.of(Status.COMPLETED)));
    }

    static Set<Instruction.State> states(Fields query) {
        Set<Instruction.State> open = EnumSet.complementOf(
                EnumSet.of(Instruction.State.SETTLED, Instruction.State.CANCELLED, Instruction.State.FAILED));
        return parse(query, "state", Instruction.State.class, open, Map.of("open", open));
    }

    private static <E extends Enum<E>> Set<E> parse(
            Fields query, String name, Class<E> type, Set<E> usual, Map<String, Set<E>> aliases) {
        Map<String, Set<E>> words = new LinkedHashMap<>();
        EnumSet.allOf(type).forEach(constant -> words.put(Json.name(constant), Set.of(constant)));
        words.putAll(aliases);
        words.put("all", EnumSet.allOf(type));
        Set<E> chosen = EnumSet.noneOf(type);
        for (String word : query.optionalText(name).orElse("").split(",", -1)) {
            Fields.of(Map.of(name, word))
                    .optionalChoice(name, List.copyOf(words.entrySet()), Map.Entry::getKey)
                    .ifPresent(meaning -> chosen.addAll(meaning.getValue()));
        }
        return chosen.isEmpty() ? usual : chosen;
    }
}
