package dev.holdfast.faults;

/** The words in which nodes and providers refuse an {@code eth_getLogs}. */
public final class Dialect {
    private Dialect() {}

    /** Too many blocks. */
    public enum Range {
        GETH(200, -32602, "exceed maximum block range {cap}"),
        BSC(200, -32000, "exceed maximum block range: {cap}"),
        ALCHEMY(
                400,
                -32600,
                "You can make eth_getLogs requests with up to a {cap} block range. This block range should work: [0x1, 0x2]"),
        INFURA(200, -32602, "range 99999 exceeds limit of {cap}"),
        QUICKNODE_FREE(200, -32615, "eth_getLogs is limited to a {cap} range"),
        QUICKNODE_PAID(413, -32614, "eth_getLogs is limited to a {cap} range"),
        ANKR_WIDE(200, -32600, "block range is too wide"),
        ANKR_LARGE(200, -32062, "Block range is too large"),
        ANKR_DISTANCE(200, -32000, "maximum [from, to] blocks distance: {cap}"),
        UNHEARD_OF(200, -32099, "computer says no");

        private final int httpStatus;
        private final int code;
        private final String message;

        Range(int httpStatus, int code, String message) {
            this.httpStatus = httpStatus;
            this.code = code;
            this.message = message;
        }

        Answer refusal(int cap) {
            return new Answer(
                    httpStatus,
                    Answer.error(code, message.replace("{cap}", Integer.toString(cap)))
                            .json());
        }
    }

    /** Too many logs. */
    public enum Results {
        ALCHEMY(-32602, "Log response size exceeded. This block range should work: [0x1, 0x2]"),
        INFURA(-32005, "query returned more than {cap} results"),
        ANKR(-32602, "query exceeds max results {cap}");

        private final int code;
        private final String message;

        Results(int code, String message) {
            this.code = code;
            this.message = message;
        }

        Answer refusal(int cap) {
            return Answer.error(code, message.replace("{cap}", Integer.toString(cap)));
        }
    }
}
