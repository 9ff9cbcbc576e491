package dev.holdfast.api.json;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a key of the metadata means to whoever reads it, however it is capitalised or punctuated. */
final class MetadataKeys {
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    private static final Pattern INNER_KEY = Pattern.compile("\"([^\"]{1,64})\":");

    private static final List<String> RESERVED_PREFIXES =
            List.of("shkeeper", "requestnetwork", "amnscanner", "holdfast", "lastwebhook");

    /** Those that the service writes, and those that imported records have from the service before it. */
    private static final Set<String> RESERVED = folded(
            "createdVia",
            "priceVerified",
            "derivedDestination",
            "transactionSafety",
            "transactionHash",
            "reportedTransactionHash",
            "error",
            "failedAt",
            "legacy",
            "legacyProvider",
            "providers",
            "providerData",
            "providerPayload",
            "providerPaymentId",
            "providerStatus",
            "webhookData",
            "webhookPayload",
            "payoutType",
            "walletAddress",
            "cryptoName",
            "balanceFiat",
            "balanceCrypto");

    private static final Set<String> DEVICE = folded(
            "ip",
            "ipAddress",
            "clientIp",
            "buyerIp",
            "userIp",
            "remoteAddress",
            "forwardedFor",
            "xForwardedFor",
            "userAgent",
            "deviceId",
            "deviceFingerprint");

    private MetadataKeys() {}

    /** Whether it reads as the word of the service or of a provider. */
    static boolean isReserved(String key) {
        String folded = fold(key);
        return RESERVED.contains(folded) || RESERVED_PREFIXES.stream().anyMatch(folded::startsWith);
    }

    static boolean describesDevice(String key) {
        return DEVICE.contains(fold(key));
    }

    /** Also if a key within its value, which is JSON text, does. */
    static boolean describesDevice(String key, String value) {
        return describesDevice(key)
                || INNER_KEY.matcher(value).results().anyMatch(inner -> describesDevice(inner.group(1)));
    }

    private static Set<String> folded(String... keys) {
        return Stream.of(keys).map(MetadataKeys::fold).collect(Collectors.toUnmodifiableSet());
    }

    private static String fold(String key) {
        return PUNCTUATION
                .matcher(Normalizer.normalize(key, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
