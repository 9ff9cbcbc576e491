package dev.holdfast.providers.shkeeper;

/** What came of asking SHKeeper to pay. Its own check for repeats is not atomic, so only a refusal is safe to retry. */
public sealed interface PayoutOutcome {
    /** Queued. The task can still fail. */
    record Accepted(String taskId) implements PayoutOutcome {}

    /** This call provably sent no money. SHKeeper may keep a record in progress, so another attempt needs a new id. */
    record Refused(String reason) implements PayoutOutcome {}

    /** This call sent nothing, but an earlier one with the same id may have. Ask for that id's status. */
    record DuplicateId() implements PayoutOutcome {}

    /** The money may have left, and a status lookup that finds nothing does not show otherwise. Never resend. */
    record Unknown(String reason) implements PayoutOutcome {}
}
