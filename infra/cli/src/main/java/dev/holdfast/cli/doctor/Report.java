package dev.holdfast.cli.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What was checked, in order. */
public final class Report {
    private static final Pattern URL = Pattern.compile("\\S+://\\S+");

    /** A check with a {@code fix} is a finding. */
    public record Check(
            String subject, String message, @Nullable String fix) {}

    private final List<Check> checks = new ArrayList<>();

    void pass(String subject, String message) {
        checks.add(new Check(subject, message, null));
    }

    /** URLs hold keys, and a library's message may quote one. */
    void find(String subject, @Nullable String message, String fix) {
        checks.add(new Check(subject, URL.matcher(String.valueOf(message)).replaceAll("[URL]"), fix));
    }

    /** Passes the subject unless {@code checks} finds something. */
    void passUnlessFound(String subject, String message, Runnable checks) {
        int before = findings().size();
        checks.run();
        if (findings().size() == before) pass(subject, message);
    }

    public List<Check> checks() {
        return List.copyOf(checks);
    }

    public List<Check> findings() {
        return checks.stream().filter(check -> check.fix() != null).toList();
    }
}
