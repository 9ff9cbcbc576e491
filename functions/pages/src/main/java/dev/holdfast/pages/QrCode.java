package dev.holdfast.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import dev.holdfast.api.json.Json;

/** QR codes as SVG path data, one unit to a module and with no quiet zone. */
final class QrCode {
    private QrCode() {}

    static ObjectNode of(String text) {
        ByteMatrix modules = encode(text);
        int size = modules.getWidth();
        StringBuilder path = new StringBuilder();
        for (int y = 0; y < size; y++) {
            int run = 0;
            for (int x = 0; x <= size; x++) {
                boolean dark = x < size && modules.get(x, y) == 1;
                if (!dark && run > 0) path.append("M" + (x - run) + " " + y + "h" + run + "v1h-" + run + "z");
                run = dark ? run + 1 : 0;
            }
        }
        return Json.object().put("size", size).put("path", path.toString());
    }

    private static ByteMatrix encode(String text) {
        try {
            return Encoder.encode(text, ErrorCorrectionLevel.M).getMatrix();
        } catch (WriterException tooLong) {
            throw new IllegalArgumentException("No QR code holds " + text.length() + " characters", tooLong);
        }
    }
}
