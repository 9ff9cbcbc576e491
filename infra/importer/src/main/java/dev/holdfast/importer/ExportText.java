package dev.holdfast.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Decodes an export. JSON begins with ASCII, so its zero bytes tell the encoding even without a byte-order mark. */
final class ExportText {
    /** Stands for bytes that are no text. It is not a character, so no export has it for a reason of its own. */
    static final char UNDECODABLE = '\uFFFF';

    private static final int HEAD = 4;

    private ExportText() {}

    static Reader of(InputStream bytes) throws IOException {
        BufferedInputStream in = new BufferedInputStream(bytes);
        in.mark(HEAD);
        String head = HexFormat.of().formatHex(in.readNBytes(HEAD));
        in.reset();
        if (head.startsWith("1f8b") || head.startsWith("504b0304"))
            throw new IOException("it is compressed; unpack it first");
        return new InputStreamReader(
                in,
                charsetOf(head)
                        .newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(UNDECODABLE)));
    }

    private static Charset charsetOf(String head) {
        if (head.matches("fffe0000|..000000")) return Charset.forName("UTF-32LE");
        if (head.matches("0000feff|000000..")) return Charset.forName("UTF-32BE");
        if (head.matches("fffe.*|..00.*")) return StandardCharsets.UTF_16LE;
        if (head.matches("feff.*|00.*")) return StandardCharsets.UTF_16BE;
        return UTF_8;
    }
}
