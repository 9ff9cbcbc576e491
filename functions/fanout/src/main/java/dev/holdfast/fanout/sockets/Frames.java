package dev.holdfast.fanout.sockets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.events.Event;
import dev.holdfast.adapters.events.Room;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.journal.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The messages that go down a socket. */
final class Frames {
    private Frames() {}

    /** One frame for each event and room in which this listener, on these channels, may hear it. */
    static List<ObjectNode> events(Chronicle chronicle, List<Event> events, Actor listener, Set<String> channels) {
        List<ObjectNode> frames = new ArrayList<>();
        for (Event event : events) {
            for (Room room : event.notice().rooms()) {
                if (!channels.contains(Channel.of(room, chronicle.journal()))) continue;
                chronicle.dataFor(listener, event, room).ifPresent(data -> frames.add(event(event, room, data)));
            }
        }
        return frames;
    }

    static ObjectNode reply(String event, @Nullable String room, ObjectNode data) {
        return Json.object().put("event", event).put("room", room).set("data", data);
    }

    static ObjectNode error(@Nullable String room, String code, String message) {
        return reply("error", room, Json.object().put("code", code).put("message", message));
    }

    private static ObjectNode event(Event event, Room room, ObjectNode data) {
        return Json.object()
                .put("id", event.id())
                .put("event", event.notice().name())
                .put("room", room.name())
                .put("stream", event.stream())
                .put("version", event.version())
                .put("at", Json.time(event.at()))
                .set("data", data);
    }
}
