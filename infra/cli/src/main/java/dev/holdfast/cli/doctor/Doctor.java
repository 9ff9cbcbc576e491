package dev.holdfast.cli.doctor;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.config.PolicySettings;
import dev.holdfast.runtime.config.ProviderSettings;
import dev.holdfast.runtime.config.Secrets;
import java.time.Clock;

/** Reads the settings with the functions' own code, then tries everything that they name. */
public final class Doctor {
    private Doctor() {}

    public static Report examine(Deployment deployment, AwsClients aws, Keys keys) {
        Report report = new Report();
        Clock clock = Clock.systemUTC();
        Environment settings = new Environment(deployment.settings());
        Secrets secrets = new Secrets(aws, settings, clock);
        if (!deployment.unpublished().isEmpty()) {
            report.find(
                    "settings",
                    "Changed parameters have not reached " + String.join(", ", deployment.unpublished()),
                    "Deploy again with a higher SettingsRevision.");
        }
        new AccessChecks(settings, secrets, report).run();
        new ProviderChecks(settings, secrets, report).run();

        Policy policy;
        Nodes nodes;
        Chains chains;
        try {
            policy = PolicySettings.read(settings);
            var unused = new ProviderSettings(settings, secrets, clock);
            nodes = new Nodes(settings, secrets.get("RPC_SECRET_ID"));
            chains = nodes.together();
        } catch (IllegalArgumentException bad) {
            report.find("settings", bad.getMessage(), "Correct that parameter and deploy again. No chain was checked.");
            return report;
        }
        if (chains.all().isEmpty()) {
            report.find("settings", "No chain is enabled", "Set RpcUrls, as bsc=URL,URL;ethereum=URL.");
        } else {
            report.pass("settings", "All can be read");
        }
        if (deployment.isReal()) new SandboxValueChecks(settings, secrets, report).run(chains, nodes);
        var chainChecks = new ChainChecks(policy, keys.cursors(), deployment.isReal(), report);
        Register register = keys.registry().read();
        chains.all().forEach(chain -> {
            chainChecks.names(chain.network(), register);
            if (new NodeChecks(report).run(nodes.of(chain.network().name()))) chainChecks.run(chain);
        });
        chainChecks.prices(chains);
        if (keys.audits().last().filter(Solvency::hasShortfall).isPresent())
            report.find(
                    "audit",
                    "The last audit found less money than is owed",
                    "See GET /solvency, and ShortfallsAlarm in the runbook.");
        return report;
    }
}
