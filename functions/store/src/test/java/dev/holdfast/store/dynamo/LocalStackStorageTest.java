package dev.holdfast.store.dynamo;

import dev.holdfast.store.LocalStack;
import java.net.URI;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = LocalStack.IS_AVAILABLE, disabledReason = "There is no Docker here")
class LocalStackStorageTest extends StorageContract {
    @Override
    URI startServer() {
        return LocalStack.url();
    }
}
