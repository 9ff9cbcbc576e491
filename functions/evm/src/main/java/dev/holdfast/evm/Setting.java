package dev.holdfast.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A value inside a JSON setting. Errors give its path and never its content, which might be a misplaced URL. */
record Setting(String path, JsonNode value) {
    private static final Pattern KEY = Pattern.compile("[A-Za-z][A-Za-z0-9_.-]{0,23}");
    private static final Pattern WEB_ADDRESS = Pattern.compile("https?://\\S+");

    Map<String, Setting> members() {
        if (!value.isObject()) throw invalid("must be an object");
        var members = new LinkedHashMap<String, Setting>();
        value.forEachEntry((key, member) -> {
            if (!KEY.matcher(key).matches())
                throw invalid("has a key that is not a name of up to 24 letters and digits");
            members.put(key, new Setting(path + "." + key, member));
        });
        return members;
    }

    /** A misspelt key would otherwise switch a safeguard off in silence. */
    void allowOnly(String... keys) {
        members().forEach((key, member) -> {
            if (Stream.of(keys).noneMatch(key::equalsIgnoreCase))
                throw member.invalid("is not one of " + List.of(keys));
        });
    }

    Optional<Setting> find(String key) {
        return members().entrySet().stream()
                .filter(member -> member.getKey().equalsIgnoreCase(key))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    Setting get(String key) {
        return find(key).orElseThrow(() -> invalid("needs " + key));
    }

    long whole(long min, long max) {
        if (!value.isIntegralNumber() || !value.canConvertToLong() || value.asLong() < min || value.asLong() > max)
            throw invalid("must be a whole number from " + min + " to " + max);
        return value.asLong();
    }

    int count(int max) {
        return (int) whole(1, max);
    }

    boolean flag() {
        if (!value.isBoolean()) throw invalid("must be true or false");
        return value.asBoolean();
    }

    String webAddress() {
        String text = Pasted.trim(value.asText());
        if (!WEB_ADDRESS.matcher(text).matches()) throw invalid("must start with https:// or http://");
        return text;
    }

    Address address() {
        try {
            Address address = Addresses.parse(value.asText(), path);
            if (address.equals(Address.ZERO)) throw invalid("must not be the zero address");
            return address;
        } catch (Refusal refusal) {
            throw new IllegalArgumentException(refusal.getMessage(), refusal);
        }
    }

    IllegalArgumentException invalid(String reason) {
        return new IllegalArgumentException(path + " " + reason);
    }
}
