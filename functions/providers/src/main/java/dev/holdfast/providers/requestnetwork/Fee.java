package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import java.math.BigDecimal;
import java.util.Optional;

/** A fee as the API reports it. The set of types is open, and the chain is the authority on what was paid. */
public record Fee(String type, Optional<BigDecimal> amount, Optional<String> currency) {
    static Fee read(Document fee) {
        return new Fee(fee.findText("type").orElse("unknown"), fee.findAmount("amount"), fee.findText("currency"));
    }
}
