package dev.holdfast.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.importer.rules.OldState;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

@PropertyDefaults(tries = 200)
class ExportParsingTest {
    private static final String SEED = "20240301";

    enum Layout {
        LINES("", "\n", "\n", false),
        ARRAY("[", ",", "]", false),
        ARRAY_OF_LINES("[\n", ",\n", "\n]\n", false),
        PRETTY("", "\n", "\n", true),
        PRETTY_ARRAY("[", ",\n", "]\n", true);

        private final String start;
        private final String between;
        private final String end;
        private final boolean pretty;

        Layout(String start, String between, String end, boolean pretty) {
            this.start = start;
            this.between = between;
            this.end = end;
            this.pretty = pretty;
        }

        List<String> texts(List<JsonNode> records) {
            return new ArrayList<>(records.stream()
                    .map(record -> pretty ? record.toPrettyString() : record.toString())
                    .toList());
        }

        String join(List<String> texts) {
            return start + String.join(between, texts) + end;
        }
    }

    @Provide
    Arbitrary<List<JsonNode>> records() {
        Arbitrary<String> text =
                Arbitraries.strings().withChars("{}[],:\"\\\n _idaé€").ofMaxLength(20);
        return Combinators.combine(text, text.list().ofMaxSize(3))
                .as((note, tags) -> {
                    ObjectNode record = Json.object();
                    record.putObject("_id").put("$oid", "65a000000000000000000001");
                    tags.forEach(record.putObject("metadata").putArray("tags")::add);
                    return (JsonNode) record.put("notes", note);
                })
                .list()
                .ofMinSize(1)
                .ofMaxSize(6);
    }

    @Provide
    Arbitrary<String> encodings() {
        return Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE");
    }

    @Property(seed = SEED)
    void everyLayoutAndEncodingGivesTheSameRecords(
            @ForAll("records") List<JsonNode> records,
            @ForAll Layout layout,
            @ForAll("encodings") String encoding,
            @ForAll boolean marked,
            @ForAll boolean crlf)
            throws IOException {
        String text =
                (marked ? "\uFEFF" : "") + layout.join(layout.texts(records)).replace("\n", crlf ? "\r\n" : "\n");

        List<ExportReader.Piece> pieces = read(text.getBytes(Charset.forName(encoding)));

        assertThat(pieces).allMatch(piece -> piece.problem() == null);
        assertThat(sound(pieces)).isEqualTo(records);
    }

    @Property(seed = SEED, tries = 600)
    void aRecordCutAnywhereCostsOnlyItselfAndIsReportedAtItsLine(
            @ForAll("records") List<JsonNode> records,
            @ForAll Layout layout,
            @ForAll @IntRange(max = 1000) int which,
            @ForAll @IntRange(max = 1000) int where)
            throws IOException {
        List<String> texts = layout.texts(records);
        int victim = which % texts.size();
        texts.set(
                victim,
                texts.get(victim).substring(0, 1 + where % (texts.get(victim).length() - 1)));
        List<JsonNode> others = new ArrayList<>(records);
        others.remove(victim);
        String before = layout.start
                + texts.stream()
                        .limit(victim)
                        .map(text -> text + layout.between)
                        .collect(Collectors.joining());

        List<ExportReader.Piece> pieces = read(layout.join(texts).getBytes(UTF_8));

        assertThat(sound(pieces)).isEqualTo(others);
        assertThat(pieces.stream().filter(piece -> piece.problem() != null).map(ExportReader.Piece::line))
                .containsExactly(1 + before.chars().filter(each -> each == '\n').count());
    }

    @Property(seed = SEED)
    void arbitraryBytesNeverStopTheRecordAfterThem(@ForAll byte[] noise) throws IOException {
        String good = "{\"_id\":\"good\"}";
        String text = good + "\n#" + new String(noise, UTF_8) + "#\n" + good + "\n";

        assertThat(sound(read(text.getBytes(UTF_8))))
                .filteredOn(record -> record.toString().equals(good))
                .hasSize(2);
    }

    @Property(seed = SEED)
    void aSumOfCentsThatPassedThroughDoublesIsReadAsTheSumItStoodFor(
            @ForAll @LongRange(min = 1, max = 99_999_999) long cents,
            @ForAll @LongRange(min = 1, max = 99_999) long moreCents,
            @ForAll boolean canonical) {
        String literal = Double.toString(cents / 100.0 + moreCents / 100.0);
        Document record = new Document("{\"amount\":{\"amount\":%s}}"
                .formatted(canonical ? "{\"$numberDouble\":\"" + literal + "\"}" : literal));

        Pricing pricing = Pricing.of(record, DryRunTest.SITE, OldState.PENDING, null);

        assertThat(pricing.amount().wholeTokens()).isEqualByComparingTo(BigDecimal.valueOf(cents + moreCents, 2));
        assertThat(pricing.notes().isEmpty()).isEqualTo(new BigDecimal(literal).compareTo(pricing.price()) == 0);
    }

    @Example
    void aBrokenRecordLongerThanTheWindowIsPassedOver() throws IOException {
        String text =
                "{\"notes\":\"" + "x".repeat(5 * ExportReader.LONGEST_RECORD) + "\n" + "{\"_id\":1}\n".repeat(200_000);

        List<ExportReader.Piece> pieces = read(text.getBytes(UTF_8));

        assertThat(pieces)
                .hasSize(200_001)
                .filteredOn(piece -> piece.problem() != null)
                .hasSize(1);
        assertThat(pieces.get(200_000).line()).isEqualTo(200_001);
    }

    @Example
    void aStrayBraceDoesNotPassHalfARecordOffAsWhole() throws IOException {
        assertThat(sound(read("{\"_id\":1,\"a\":{}},\"escrowState\":\"released\"}\n{\"_id\":2}".getBytes(UTF_8))))
                .map(JsonNode::toString)
                .containsExactly("{\"_id\":2}");
    }

    private static List<ExportReader.Piece> read(byte[] bytes) throws IOException {
        ExportReader reader = new ExportReader(new ByteArrayInputStream(bytes));
        List<ExportReader.Piece> pieces = new ArrayList<>();
        for (Optional<ExportReader.Piece> next = reader.next(); next.isPresent(); next = reader.next())
            pieces.add(next.get());
        return pieces;
    }

    private static List<JsonNode> sound(List<ExportReader.Piece> pieces) {
        return pieces.stream()
                .filter(piece -> piece.problem() == null)
                .map(piece -> ExtendedJson.parse(piece.text()))
                .toList();
    }
}
