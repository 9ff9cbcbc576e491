package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.Instruction;
import java.util.List;
import java.util.Map;

/** The instruction that answers a command, with nothing to sign if it may no longer be paid. */
final class InstructionAnswer {
    private InstructionAnswer() {}

    static ObjectNode of(Instruction instruction, Request request, Holdfast holdfast) {
        Map<String, Refusal> blockers = holdfast.payouts().blockersOfAnswers(request.command(), List.of(instruction));
        return InstructionJson.of(instruction, holdfast.chains(), blockers.get(instruction.id()));
    }
}
