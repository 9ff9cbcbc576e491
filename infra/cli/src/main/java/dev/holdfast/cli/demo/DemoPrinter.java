package dev.holdfast.cli.demo;

import dev.holdfast.sandbox.support.SandboxException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints the demo. */
public final class DemoPrinter {
    private final PrintWriter out;
    private final boolean styled;
    private int steps;

    public DemoPrinter(PrintWriter out, boolean styled) {
        this.out = out;
        this.styled = styled;
    }

    public void chapter(String title) {
        out.printf("%n%s%n", style("1", title));
    }

    void step(String text) {
        out.printf("%n%s %s%n", style("36", String.format(Locale.ROOT, "%3d.", ++steps)), text);
    }

    public void fact(String label, String value) {
        out.printf("     %s %s%n", style("2", String.format("%-16s", label)), value);
    }

    /** Prints a value that is as it should be, and ends the demo on one that is not. */
    void check(String label, String actual, String expected) {
        if (!actual.equals(expected)) {
            throw new SandboxException(
                    "The demo expected \"%s\" to be %s, but it is %s.".formatted(label, expected, actual));
        }
        fact(label, style("32", actual));
    }

    /** The first row is the heading. */
    void table(List<List<String>> rows) {
        String format = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(1))
                .mapToObj(width -> "%-" + width + "s")
                .collect(Collectors.joining("  ", "     ", ""));
        for (int i = 0; i < rows.size(); i++) {
            String line = format.formatted(rows.get(i).toArray()).stripTrailing();
            out.println(i == 0 ? style("2", line) : line);
        }
    }

    private String style(String code, String text) {
        return styled ? "\033[" + code + "m" + text + "\033[0m" : text;
    }
}
