package dev.holdfast.pages;

import dev.holdfast.core.domain.journal.Sha256;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A page with every file that it loads, found by following its links and imports. Nothing else is ever served.
 *
 * @param version a digest of the files. It is part of their addresses, so browsers may keep them for good
 */
record Page(String html, String version, List<WebFile> files) {
    private static final int VERSION_LENGTH = 12;
    private static final Pattern LINK = Pattern.compile("\"/assets/VERSION/([^\"]+)\"");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import [^;\"]*\"([^\"]+)\";");

    static Page load(String name) {
        String template = WebFile.read(name + "/index.html").text();
        Map<String, WebFile> files = new LinkedHashMap<>();
        LINK.matcher(template).results().forEach(link -> collect(link.group(1), files));
        String version = Sha256.ofFields(
                        files.values().stream().map(WebFile::text).toArray(String[]::new))
                .substring(0, VERSION_LENGTH);
        // Without these, a browser would learn of each level of imports one round trip later.
        String preloads = files.keySet().stream()
                .filter(path -> path.endsWith(".js"))
                .map(path -> "<link rel=\"modulepreload\" href=\"/assets/VERSION/" + path + "\">\n")
                .collect(Collectors.joining());
        String html = template.replace("</head>", preloads + "</head>").replace("/VERSION/", "/" + version + "/");
        return new Page(html, version, List.copyOf(files.values()));
    }

    private static void collect(String path, Map<String, WebFile> found) {
        if (found.containsKey(path)) return;
        WebFile file = WebFile.read(path);
        found.put(path, file);
        IMPORT.matcher(file.text())
                .results()
                .forEach(imported ->
                        collect(URI.create(path).resolve(imported.group(1)).getPath(), found));
    }
}
