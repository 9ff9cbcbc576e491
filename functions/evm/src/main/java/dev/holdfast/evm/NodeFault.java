package dev.holdfast.evm;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.core.Response;

/**
 * One node's failure to answer. Nodes echo their URL and key, and so do the JDK's exceptions, so a fault has no cause
 * and its message is made only of our own words and of numbers.
 */
final class NodeFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What went wrong. Where an error fits several patterns, the first one wins. */
    enum Kind {
        REVERTED(
                "got a revert or an empty answer from a contract",
                "revert|invalid opcode|invalid jump|out of gas|evm error|vm execution"),
        RATE_LIMITED(
                "is rate limiting",
                "rate.?limit|request rate|too many requests|per second|/second|quota|request (count|limit)|capacity"),
        BATCH_REFUSED("refuses batches", "batch"),
        BEHIND(
                "is behind or on another fork",
                "beyond current head|unknown block|(header|block).{0,80}not found|outofrange|indexing is in progress"),
        PRUNED("has pruned that history", "pruned|missing trie node|historical state"),
        TOO_MANY_TOPICS("caps the topics in a filter", "(max|many).{0,20}topics"),
        TOO_MANY_RESULTS("caps the size of an answer", "results|response size|too many logs"),
        RANGE_TOO_WIDE("caps the block range", "range|blocks distance"),
        REFUSED("refused the request", null),
        TIMED_OUT("timed out", null),
        BROKEN("gave no usable answer", null),
        WRONG_CHAIN("does not match the chain's definition", null);

        private final String meaning;
        private final @Nullable Pattern wording;

        Kind(String meaning, @Nullable String wording) {
            this.meaning = meaning;
            this.wording = wording == null ? null : Pattern.compile(wording);
        }
    }

    private static final Pattern ECHOED_URL = Pattern.compile("\\S+://\\S+");
    private static final Pattern NO_SUCH_TAG =
            Pattern.compile("hex string|invalid block|(invalid|unknown|unsupported) (block )?tag"
                    + "|(tag|finalized).{0,20}(unsupported|not supported)");
    private static final int INVALID_PARAMS = -32602;
    private static final Map<Integer, Kind> PLAIN_CODES = Map.of(3, Kind.REVERTED, 429, Kind.RATE_LIMITED);

    private final Kind kind;
    private final Duration retryAfter;

    NodeFault(Kind kind, String detail) {
        this(kind, detail, Duration.ZERO);
    }

    NodeFault(Kind kind, String detail, Duration retryAfter) {
        super(kind.meaning + " (" + detail + ")", null, false, false);
        this.kind = kind;
        this.retryAfter = retryAfter;
    }

    /** Goes by the wording, because providers use one code for several things: -32005 is a cap, a rate limit or a ban. */
    static NodeFault of(Response.Error error) {
        String wording = wording(error);
        Kind kind = Stream.of(Kind.values())
                .filter(known ->
                        known.wording != null && known.wording.matcher(wording).find())
                .findFirst()
                .orElse(PLAIN_CODES.getOrDefault(error.getCode(), Kind.REFUSED));
        return new NodeFault(kind, "JSON-RPC error " + error.getCode());
    }

    /** Whether the node did not understand a block tag, as opposed to failing to look it up. */
    static boolean rejectsTag(Response.Error error) {
        return error.getCode() == INVALID_PARAMS
                || NO_SUCH_TAG.matcher(wording(error)).find();
    }

    Kind kind() {
        return kind;
    }

    Duration retryAfter() {
        return retryAfter;
    }

    private static String wording(Response.Error error) {
        String message = requireNonNullElse(error.getMessage(), "");
        String start = message.substring(0, Math.min(message.length(), 500));
        return ECHOED_URL.matcher(start).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
