package dev.holdfast.adapters.config;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.evm.Addresses;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A function's environment variables. A blank one counts as unset. */
public final class Environment {
    private final Map<String, String> variables;

    public Environment(Map<String, String> variables) {
        this.variables = Map.copyOf(variables);
    }

    public Optional<String> optional(String name) {
        return Optional.ofNullable(variables.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    public String required(String name) {
        return optional(name).orElseThrow(() -> new IllegalArgumentException("The setting " + name + " is missing"));
    }

    /** The entries of a list that is separated by commas, semicolons or line breaks. */
    public List<String> list(String name) {
        return Stream.of(optional(name).orElse("").split("[,;\\n]"))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    public int wholeNumber(String name) {
        return parse(name, required(name), text -> new BigDecimal(text).intValueExact(), "a whole number");
    }

    public BigDecimal decimal(String name) {
        return parse(name, required(name), BigDecimal::new, "a number");
    }

    public boolean flag(String name) {
        return Boolean.parseBoolean(required(name));
    }

    public Address address(String name) {
        return address(name, required(name));
    }

    static Address address(String name, String text) {
        return parse(name, text, value -> Addresses.parse(value, name), "an address with a valid checksum");
    }

    static <T> T parse(String name, String text, Function<String, T> parser, String expected) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException | ArithmeticException | Refusal bad) {
            throw new IllegalArgumentException(
                    "The setting %s has \"%s\" where it needs %s".formatted(name, text, expected), bad);
        }
    }
}
