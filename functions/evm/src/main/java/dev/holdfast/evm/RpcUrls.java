package dev.holdfast.evm;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the RpcUrls setting. Errors point at a URL by its position, because it may hold a key. */
final class RpcUrls {
    // No URL can match as a name, because a colon comes before its first equals sign.
    private static final Pattern NAME_OR_URL = Pattern.compile("(?i)([a-z][a-z0-9_-]{0,23})[\\s\\h]*=|[^\\s\\h;,]+");

    private RpcUrls() {}

    static Map<String, List<URI>> parse(String setting) {
        var urlsByChain = new LinkedHashMap<String, List<URI>>();
        String chain = null;
        Matcher part = NAME_OR_URL.matcher(PastedText.trim(setting));
        while (part.find()) {
            if (part.group(1) != null) chain = part.group(1).toLowerCase(Locale.ROOT);
            if (chain == null)
                throw new IllegalArgumentException(
                        "RpcUrls must start with a chain's name, as in bsc=URL,URL;ethereum=URL");
            List<URI> urls = urlsByChain.computeIfAbsent(chain, name -> new ArrayList<>());
            if (part.group(1) == null) urls.add(url(part.group(), "URL " + (urls.size() + 1) + " of " + chain));
        }
        urlsByChain.forEach((name, urls) -> {
            if (urls.isEmpty()) throw new IllegalArgumentException("RpcUrls gives no URL for " + name);
        });
        return urlsByChain;
    }

    private static URI url(String text, String position) {
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException quotesTheUrl) {
            throw new IllegalArgumentException("RpcUrls: " + position + " is malformed");
        }
        if (!"https".equalsIgnoreCase(url.getScheme()) && !"http".equalsIgnoreCase(url.getScheme()))
            throw new IllegalArgumentException("RpcUrls: " + position + " must start with https:// or http://");
        if (url.getHost() == null || url.getPort() > 65_535)
            throw new IllegalArgumentException("RpcUrls: " + position + " has no valid host and port");
        return url;
    }
}
