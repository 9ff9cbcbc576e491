package dev.holdfast.cli.operator;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.importer.Importer;
import dev.holdfast.importer.Report;
import dev.holdfast.importer.TargetDeployments;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import dev.holdfast.importer.rules.TargetDeployment;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Exits with 1 if a record failed. An ambiguous one is stored, and waits in the review queue instead. */
@Command(name = "import", description = "Take over an older system's payments from mongoexport output.")
public final class ImportCommand extends OperatorCommand {
    private static final int MAX_FEE_BPS = 5_000;

    @Parameters(paramLabel = "FILE", description = "The export of the payments collection, as lines or an array.")
    @Nullable
    Path file;

    @Option(names = "--apply", description = "Write the records. Without it this is a dry run, which needs no stack.")
    boolean apply;

    @Option(
            names = "--fee-bps",
            paramLabel = "N",
            description =
                    "The platform's fee, borne by the seller, on imported money that is released later. Default: 0.")
    int feeBps;

    public ImportCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    protected Result run() {
        if (feeBps < 0 || feeBps > MAX_FEE_BPS)
            throw new OperatorException("--fee-bps must be from 0 to " + MAX_FEE_BPS);
        Report report;
        try (InputStream export = Files.newInputStream(requireNonNull(file))) {
            report = importer().run(export);
        } catch (NoSuchFileException | AccessDeniedException absent) {
            throw new OperatorException(
                    "Cannot open " + absent.getFile() + ": it is missing or not yours to read.", absent);
        } catch (IOException | UncheckedIOException failure) {
            throw new OperatorException("Cannot import " + file + ": " + failure.getMessage(), failure);
        }
        List<String> lines = new ArrayList<>(report.lines());
        if (!apply) lines.add("This was a dry run, and nothing was written. Add --apply to import.");
        return new Result(
                report.count(Verdict.FAILED) == 0 ? 0 : FOUND_FAULTS,
                report.json().put("applied", apply),
                lines);
    }

    private Importer importer() {
        FeeTerms fee = new FeeTerms(feeBps, FeeTerms.Bearer.SELLER);
        if (!apply && sandbox == null && stack == null)
            return Importer.offline(TargetDeployments.assumed(fee), this::progress);
        Target target = target();
        TargetDeployment site = siteOf(target, fee);
        return apply
                ? Importer.writing(target.storage(), site, this::progress)
                : Importer.rehearsing(target.storage(), site, this::progress);
    }

    private TargetDeployment siteOf(Target target, FeeTerms fee) {
        try {
            return TargetDeployments.of(target.output("ApiUrl"), target.chainDefinitions(), fee);
        } catch (IOException | IllegalArgumentException | Refusal failure) {
            throw new OperatorException(
                    "Cannot learn the chains of " + target.description() + ". Is it running? " + failure, failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new OperatorException("Interrupted before anything was written.", interrupted);
        }
    }
}
