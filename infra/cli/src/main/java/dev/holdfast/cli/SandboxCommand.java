package dev.holdfast.cli;

import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.ProjectRoot;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sandbox", description = "Run template.yaml on this machine until stopped.", sortOptions = false)
final class SandboxCommand implements Callable<Integer> {
    @Option(names = "--port", paramLabel = "N", description = "The API's port; 0 picks a free one. Default: 3000.")
    int port = 3000;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where state is kept across restarts. Default: .holdfast/sandbox in the checkout.")
    @Nullable
    Path data;

    @Option(names = "--manual", description = "No schedules and no timed blocks.")
    boolean manual;

    @Option(
            names = "--set",
            paramLabel = "Parameter=VALUE",
            description = "Set a parameter of the template. Repeatable.")
    List<String> settings = new ArrayList<>();

    @Override
    public Integer call() throws InterruptedException {
        SandboxOptions options = options();
        Sandbox sandbox = Sandbox.start(options);
        Runtime.getRuntime().addShutdownHook(new Thread(sandbox::close));
        describe(sandbox);
        Thread.currentThread().join();
        return 0;
    }

    SandboxOptions options() {
        var options = SandboxOptions.temporary()
                .withPort(port)
                .withData(data == null ? ProjectRoot.find().resolve(".holdfast/sandbox") : data);
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) throw new SandboxException("--set takes Parameter=VALUE, not " + setting + ".");
            options = options.withParameter(parts[0].strip(), parts[1].strip());
        }
        return manual ? options : options.automatic();
    }

    private void describe(Sandbox sandbox) {
        SandboxInfo info = sandbox.info();
        System.out.println("The sandbox is ready" + (manual ? ", in manual mode" : "") + ". Ctrl-C stops it.");
        row("Start here", info.apiUrl() + "/");
        row("Console", new SandboxClient(info).consoleLink("admin-1"));
        row("API", info.apiUrl() + "/api/payment");
        row("WebSocket", info.wsUrl());
        info.chains().forEach((network, chain) -> row(network, chain.rpcUrl()));
        row("Details", sandbox.infoFile());
        row("Log", sandbox.functionLog());
    }

    private static void row(String label, Object value) {
        System.out.printf("  %-10s %s%n", label, value);
    }
}
