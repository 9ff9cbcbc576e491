package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.usecase.audit.JournalCheck;
import java.util.Collection;

/** Bad commits under {@code --json}. */
final class FaultsJson {
    private FaultsJson() {}

    static ArrayNode of(Collection<JournalCheck.Fault> faults) {
        return Json.array(faults.stream()
                .map(fault -> Json.object()
                        .put("journal", fault.journal())
                        .put("version", fault.version())
                        .put("message", fault.message())));
    }
}
