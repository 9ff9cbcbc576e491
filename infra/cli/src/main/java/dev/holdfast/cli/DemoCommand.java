package dev.holdfast.cli;

import dev.holdfast.cli.demo.DemoPrinter;
import dev.holdfast.cli.demo.DemoScenario;
import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Play one sale and one refund on a temporary sandbox.")
final class DemoCommand extends Subcommand {
    private static final int LOG_LINES_ON_FAILURE = 10;

    @Option(
            names = "--provider",
            paramLabel = "NAME",
            defaultValue = "amn.scanner",
            description = "The rail to pay on: amn.scanner (the default), request.network or shkeeper.")
    String provider = "";

    @Override
    public Integer call() throws IOException {
        Provider rail = Provider.named(provider.strip())
                .filter(named -> named != Provider.MANUAL)
                .orElseThrow(() -> new SandboxException(
                        "--provider must be amn.scanner, request.network or shkeeper, not " + provider + "."));
        var printer =
                new DemoPrinter(out(), commandLine().getColorScheme().ansi().enabled());
        printer.chapter("Starting a temporary sandbox: template.yaml on dynalite, ElasticMQ and two anvil chains");
        try (Sandbox sandbox = Sandbox.start(SandboxOptions.temporary())) {
            Runtime.getRuntime().addShutdownHook(new Thread(sandbox::close));
            printer.fact("API", sandbox.info().apiUrl() + "/api/payment");
            try {
                new DemoScenario(new SandboxClient(sandbox.info()), printer, rail).play();
            } catch (RuntimeException e) {
                // The log goes with the sandbox.
                List<String> log = Files.readAllLines(sandbox.functionLog());
                log.stream()
                        .skip(Math.max(0, log.size() - LOG_LINES_ON_FAILURE))
                        .forEach(this::progress);
                throw e;
            }
        }
        printer.chapter("Done. For a sandbox of your own, run ./holdfast sandbox");
        return 0;
    }
}
