package dev.holdfast.core.port.provider;

/** What came of asking a custodian to pay. */
public sealed interface Dispatch {
    record Accepted(String taskId) implements Dispatch {}

    /** It provably sent nothing. */
    record Refused(String reason) implements Dispatch {}

    /** The money may have left. */
    record Unclear(String reason) implements Dispatch {}
}
