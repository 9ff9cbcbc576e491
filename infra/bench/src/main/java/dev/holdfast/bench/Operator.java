package dev.holdfast.bench;

import static java.util.Objects.requireNonNull;

import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.store.dynamo.Storage;
import java.time.Clock;

/** A sandbox's tables, as an operator reaches them. */
public final class Operator {
    private Operator() {}

    public static Storage storage(SandboxInfo sandbox) {
        return Storage.on(
                new AwsClients(new Environment(sandbox.operatorVariables())).dynamo(),
                table(sandbox, "JournalTable"),
                table(sandbox, "KeysTable"),
                table(sandbox, "ViewsTable"),
                Clock.systemUTC());
    }

    public static String table(SandboxInfo sandbox, String logicalId) {
        return requireNonNull(sandbox.tables().get(logicalId));
    }
}
