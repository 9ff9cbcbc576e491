package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Tip;
import java.time.Duration;
import java.util.List;

/**
 * How a chain stands after a pass.
 *
 * @param problems work that failed and will be tried again
 */
public record PollReport(String network, Tip tip, Cursor cursor, Duration lag, List<String> problems) {
    public boolean isCaughtUp() {
        return cursor.block() >= tip.finalized().number();
    }
}
