package dev.holdfast.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Payments for a spreadsheet. An apostrophe goes before any text that one would run or round. */
final class PaymentsCsv {
    /** Without it, Excel reads UTF-8 in the machine's legacy code page. */
    private static final String BYTE_ORDER_MARK = "\ufeff";

    /** Also after a semicolon, a tab or a line break, where a spreadsheet set to another separator starts a cell. */
    private static final Pattern BEFORE_FORMULA =
            Pattern.compile("(?:^|(?<=[;\\t\\r\\n]))(?=[\\s\\p{Z}\"]*+[=+\\-@\\uff1d\\uff0b\\uff0d\\uff20])");

    /** Ids that would lose leading zeros or last digits, or be read as a power of ten. */
    private static final Pattern LOSSY_NUMBER = Pattern.compile("0\\d+|\\d{16,}|\\d+[eE]\\d+");

    private static final List<Column> COLUMNS = List.of(
            Column.top("id"),
            Column.top("paymentRef"),
            Column.top("createdAt"),
            Column.top("direction"),
            Column.top("status"),
            Column.top("escrowState"),
            new Column("amount", "/amount/amount"),
            new Column("currency", "/amount/currency"),
            new Column("network", "/blockchain/network"),
            Column.top("provider"),
            Column.top("purchaseRequestId"),
            Column.top("sellerOfferId"),
            Column.top("buyerId"),
            Column.top("sellerId"),
            new Column("transactionHash", "/blockchain/transactionHash"),
            new Column("sender", "/blockchain/sender"),
            new Column("receiver", "/blockchain/receiver"),
            Column.top("completedAt"),
            Column.top("updatedAt"),
            Column.top("notes"));

    private record Column(String name, String pointer) {
        static Column top(String name) {
            return new Column(name, "/" + name);
        }
    }

    private PaymentsCsv() {}

    static String of(JsonPage jsonPage) {
        StringBuilder text = new StringBuilder(BYTE_ORDER_MARK);
        try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
            csv.printRecord(COLUMNS.stream().map(Column::name).toList());
            for (ObjectNode payment : jsonPage.rows())
                csv.printRecord(COLUMNS.stream()
                        .map(column -> cell(payment.at(column.pointer())))
                        .toList());
            if (jsonPage.nextCursor() != null) {
                List<String> notice = new ArrayList<>(Collections.nCopies(COLUMNS.size(), ""));
                notice.set(0, "INCOMPLETE: repeat the request with cursor=" + jsonPage.nextCursor());
                csv.printRecord(notice);
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    private static String cell(JsonNode value) {
        if (value.isNull() || value.isMissingNode()) return "";
        if (!value.isTextual()) return Json.text(value);
        String text = value.asText();
        return LOSSY_NUMBER.matcher(text).matches()
                ? "'" + text
                : BEFORE_FORMULA.matcher(text).replaceAll("'");
    }
}
