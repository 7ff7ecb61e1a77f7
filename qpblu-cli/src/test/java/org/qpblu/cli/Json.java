package org.qpblu.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON value, read without the command's own reader. */
record Json(String text, List<Json> items, Map<String, Json> fields) {
    static Json read(Path file) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(file.toFile())) {
            parser.nextToken();
            return read(parser);
        }
    }

    String text(String key) {
        return fields.get(key).text;
    }

    double number(String key) {
        return Double.parseDouble(text(key));
    }

    List<String> texts(String key) {
        return fields.get(key).items.stream().map(Json::text).toList();
    }

    double[] numbers(String key) {
        return texts(key).stream().mapToDouble(Double::parseDouble).toArray();
    }

    private static Json read(JsonParser parser) throws IOException {
        Json value = new Json(parser.getText(), new ArrayList<>(), new LinkedHashMap<>());
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                value.items.add(read(parser));
            }
        } else if (parser.currentToken() == JsonToken.START_OBJECT) {
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                value.fields.put(key, read(parser));
            }
        }
        return value;
    }
}
