package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.cli.doctor.Deployment;
import dev.holdfast.cli.doctor.Doctor;
import dev.holdfast.cli.doctor.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import software.amazon.awssdk.core.exception.SdkException;

/** Prints no URL and no secret, so its output can be pasted anywhere. */
@Command(name = "doctor", description = "Check the settings, RPC nodes, Teller, feeds, providers and poller.")
public final class DoctorCommand extends OperatorCommand {
    public DoctorCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    protected Result run() {
        Report report = examine(target());
        int findings = report.findings().size();
        ObjectNode result = Json.object().put("ok", findings == 0);
        ArrayNode found = result.putArray("findings");
        ArrayNode passed = result.putArray("passed");
        List<String> lines = new ArrayList<>();
        for (Report.Check check : report.checks()) {
            boolean ok = check.fix() == null;
            ObjectNode entry = (ok ? passed : found)
                    .addObject()
                    .put("subject", check.subject())
                    .put("message", check.message());
            lines.add((ok ? "ok    " : "FAIL  ") + check.subject() + ": " + check.message());
            if (!ok) {
                entry.put("fix", check.fix());
                lines.add("      Fix: " + check.fix());
            }
        }
        lines.add(findings == 0 ? "All is well." : "Findings: " + findings + ".");
        return new Result(findings == 0 ? 0 : FOUND_FAULTS, result, lines);
    }

    private Report examine(Target target) {
        try {
            Deployment deployment =
                    sandbox == null ? Deployment.ofStack(target.aws(), target::output) : Deployment.ofSandbox(sandbox);
            return Doctor.examine(deployment, target.aws(), target.storage().keys());
        } catch (SdkException failure) {
            throw new OperatorException(
                    "Cannot read the functions, secrets or tables of " + target.description() + ": "
                            + Target.causeOf(failure),
                    failure);
        }
    }
}
