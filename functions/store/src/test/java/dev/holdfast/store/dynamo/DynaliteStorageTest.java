package dev.holdfast.store.dynamo;

import dev.holdfast.servers.Dynalite;
import java.net.URI;
import org.junit.jupiter.api.AfterAll;

class DynaliteStorageTest extends StorageContract {
    private Dynalite dynalite;

    @Override
    URI startServer() {
        dynalite = Dynalite.inMemory();
        return dynalite.url();
    }

    @AfterAll
    void stop() {
        dynalite.close();
    }
}
