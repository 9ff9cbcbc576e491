package dev.holdfast.importer;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an export into records, whether they stand one to a line, are pretty-printed, or are an array's elements. Where
 * one does not parse, it looks for the start of the next by the layout, since quotes and braces are then no guide.
 */
final class ExportReader {
    /** Also how far ahead it reads. */
    static final int LONGEST_RECORD = 1 << 19;

    private static final int LONGEST_EXCERPT = 8_192;
    private static final int ROOM_FOR_A_MATCH = 256;

    /** What follows a record that a stray brace has ended early. */
    private static final Pattern MORE_MEMBERS = Pattern.compile("[\\s}]{0,200}+,\\s{0,200}+\"[^\"\\n]{0,100}\"\\s*:");

    private static final String NEXT_ELEMENT = ",[ \\t]{0,20}(?=\\{[ \\t]*\"_id\")";

    private final Reader in;
    private final char[] window = new char[2 * LONGEST_RECORD];
    private int at;
    private int end;
    private boolean drained;
    private long line = 1;
    private int indent;
    private boolean atLineStart = true;
    private int recordIndent;
    private boolean begun;
    private boolean inArray;
    private boolean lastWasBroken;

    /** A record's text, or the beginning of some text that is none and the {@code problem} with it. */
    record Piece(long line, String text, @Nullable String problem) {}

    ExportReader(InputStream bytes) throws IOException {
        this.in = ExportText.of(bytes);
    }

    Optional<Piece> next() throws IOException {
        skipPunctuation();
        if (at == end) {
            boolean cutShort = inArray && !lastWasBroken;
            inArray = false;
            return cutShort
                    ? Optional.of(new Piece(line, "", "The array is never closed, so records may be missing"))
                    : Optional.empty();
        }
        begun = true;
        long firstLine = line;
        String problem = "This is not a JSON object";
        if (window[at] == '{') {
            recordIndent = indent;
            try (JsonParser parser = ExtendedJson.MAPPER.createParser(window, at, Math.min(end - at, LONGEST_RECORD))) {
                parser.nextToken();
                long start = parser.currentTokenLocation().getCharOffset();
                parser.skipChildren();
                int length = Math.toIntExact(parser.currentTokenLocation().getCharOffset() - start) + 1;
                if (!MORE_MEMBERS.matcher(ahead(length)).lookingAt()) return Optional.of(whole(firstLine, length));
                problem = "Not valid JSON: it has a closing brace too many";
            } catch (JsonProcessingException broken) {
                problem = "Not valid JSON: " + ExtendedJson.causeOf(broken);
            }
        }
        return Optional.of(new Piece(firstLine, skipBroken(), problem));
    }

    private Piece whole(long firstLine, int length) {
        String text = new String(window, at, length);
        advance(length);
        lastWasBroken = false;
        return new Piece(
                firstLine,
                text,
                text.indexOf(ExportText.UNDECODABLE) < 0
                        ? null
                        : "It has bytes that are not UTF-8; save the file as UTF-8");
    }

    /** Up to the next line that is indented like a record and continues none, or the next element on this line. */
    private String skipBroken() throws IOException {
        Pattern nextRecord = Pattern.compile(
                "[\\r\\n][ \\t]{0,%d}+(?:}[ \\t]*,[ \\t]*(?=\\{)|(?=[^\\s}\\]\"]))".formatted(recordIndent)
                        + (inArray ? "|" + NEXT_ELEMENT : ""));
        String excerpt = null;
        lastWasBroken = true;
        while (true) {
            Matcher found = nextRecord.matcher(ahead(0));
            boolean matched = found.find();
            int length = matched ? found.end() : drained ? end - at : end - at - ROOM_FOR_A_MATCH;
            if (excerpt == null) excerpt = new String(window, at, Math.min(length, LONGEST_EXCERPT));
            advance(length);
            if (matched || drained) return excerpt;
            fill();
        }
    }

    private void skipPunctuation() throws IOException {
        for (fill(); at < end; fill()) {
            char next = window[at];
            if (next == '[' && (!begun || isFollowedByRecord())) inArray = true;
            else if (next == ']') inArray = false;
            else if (next != ','
                    && next != '\uFEFF'
                    && next != '\u001A'
                    && !Character.isWhitespace(next)
                    && !Character.isSpaceChar(next)) return;
            advance(1);
        }
    }

    /** Exports can be joined end to end. */
    private boolean isFollowedByRecord() {
        return ahead(1).chars().dropWhile(Character::isWhitespace).findFirst().orElse(0) == '{';
    }

    private CharBuffer ahead(int offset) {
        return CharBuffer.wrap(window, at + offset, end - at - offset);
    }

    private void advance(int length) {
        for (int stop = at + length; at < stop; at++) {
            char passed = window[at];
            if (passed == '\n' || (passed == '\r' && (at + 1 == end || window[at + 1] != '\n'))) {
                line++;
                indent = 0;
                atLineStart = true;
            } else if (atLineStart && (passed == ' ' || passed == '\t')) indent++;
            else atLineStart = false;
        }
    }

    private void fill() throws IOException {
        if (drained || end - at > LONGEST_RECORD) return;
        System.arraycopy(window, at, window, 0, end - at);
        end -= at;
        at = 0;
        while (end < window.length && !drained) {
            int count = in.read(window, end, window.length - end);
            if (count < 0) drained = true;
            else end += count;
        }
    }
}
