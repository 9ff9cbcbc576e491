package dev.holdfast.sandbox.providers;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The ways in which a simulator can be told to behave. A restart puts them all back. */
public final class Switches {
    private record Switch(String initial, String allowed) {}

    private final Map<String, Switch> declared = new TreeMap<>();
    private final Map<String, String> changed = new HashMap<>();

    /** The first value is the initial one. */
    public synchronized void choice(String name, String... values) {
        declared.put(name, new Switch(values[0], String.join("|", values)));
    }

    public synchronized void number(String name, int initial) {
        declared.put(name, new Switch(Integer.toString(initial), "[0-9]{1,6}"));
    }

    public synchronized String get(String name) {
        return changed.getOrDefault(name, requireNonNull(declared.get(name)).initial());
    }

    public boolean is(String name, String value) {
        return get(name).equals(value);
    }

    public int count(String name) {
        return Integer.parseInt(get(name));
    }

    /** The value of a switch that works once. */
    public synchronized String take(String name) {
        String value = get(name);
        changed.remove(name);
        return value;
    }

    /** Waits for as many milliseconds as a switch says. */
    public void pause(String name) {
        try {
            Thread.sleep(count(name));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Sets all of them, or none if one is wrong. */
    synchronized void set(JsonNode wishes) {
        if (!wishes.isObject()) throw Rejected.input("The body must be a JSON object of switches");
        var checked = new HashMap<String, String>();
        for (var wish : wishes.properties()) {
            Switch known = declared.get(wish.getKey());
            if (known == null)
                throw Rejected.input("There is no switch " + wish.getKey() + ". There are " + declared.keySet());
            String value = wish.getValue().asText().strip().toLowerCase(Locale.ROOT);
            if (!value.matches(known.allowed())) throw Rejected.input(wish.getKey() + " must match " + known.allowed());
            checked.put(wish.getKey(), value);
        }
        changed.putAll(checked);
    }

    synchronized void reset() {
        changed.clear();
    }

    synchronized ObjectNode describe() {
        ObjectNode values = Json.object();
        declared.keySet().forEach(name -> values.put(name, get(name)));
        return values;
    }
}
