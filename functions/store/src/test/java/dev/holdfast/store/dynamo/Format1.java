package dev.holdfast.store.dynamo;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** The fixture of journals in the first stored format. */
public final class Format1 {
    static final Path FOLDER = Path.of("src/test/resources/stored");
    static final ObjectMapper JSON = new ObjectMapper();

    private Format1() {}

    /** Each journal's items, in the order of the file. */
    public static Map<String, List<Map<String, AttributeValue>>> journals() throws IOException {
        Map<String, List<Map<String, AttributeValue>>> journals = new LinkedHashMap<>();
        for (String line : Files.readAllLines(FOLDER.resolve("format-1.jsonl"))) {
            Map<String, AttributeValue> item = new HashMap<>();
            JSON.readTree(line)
                    .forEachEntry((name, value) -> item.put(
                            name,
                            value.isNumber()
                                    ? AttributeValue.fromN(value.asText())
                                    : AttributeValue.fromS(value.asText())));
            journals.computeIfAbsent(item.get(JournalItems.JOURNAL).s(), name -> new ArrayList<>())
                    .add(item);
        }
        return journals;
    }
}
