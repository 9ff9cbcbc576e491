package dev.holdfast.store.inbox;

import dev.holdfast.store.LocalStack;
import java.net.URI;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = LocalStack.IS_AVAILABLE, disabledReason = "There is no Docker here")
class LocalStackQueueTest extends QueueContract {
    @Override
    URI startServer() {
        return LocalStack.url();
    }
}
