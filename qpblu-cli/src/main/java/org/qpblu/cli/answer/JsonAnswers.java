package org.qpblu.cli.answer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.qpblu.Explanation;
import org.qpblu.Problem;
import org.qpblu.Solution;
import org.qpblu.Statistics;
import org.qpblu.Status;
import org.qpblu.cli.options.Flag;

/** Writes answers as JSON. */
final class JsonAnswers {
    private final JsonGenerator json;

    private JsonAnswers(JsonGenerator json) {
        this.json = json;
    }

    static void write(List<Answer> answers, boolean sequence, Writer writer) throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
        try (JsonGenerator json = factory.createGenerator(writer)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter());
            if (sequence) {
                json.writeStartArray();
            }
            for (Answer answer : answers) {
                new JsonAnswers(json).answer(answer);
            }
            if (sequence) {
                json.writeEndArray();
            }
        }
        writer.write('\n');
    }

    private void answer(Answer answer) throws IOException {
        Problem problem = answer.problem();
        Solution solution = answer.solution();
        json.writeStartObject();
        json.writeNumberField("version", AnswerFormat.VERSION);
        json.writeStringField("problem", problem.name());
        json.writeStringField("status", solution.status().label());
        number("objective", solution.objective());
        json.writeBooleanField("provenStrict", solution.isProvenStrict());
        number("hessianShift", solution.hessianShift());
        number("seconds", answer.seconds());
        counts(solution.statistics());
        json.writeObjectFieldStart("residuals");
        number("primal", solution.residuals().primal());
        number("dual", solution.residuals().dual());
        number("gap", solution.residuals().gap());
        json.writeEndObject();
        number("unitFreeError", solution.unitFreeError());
        List<Solution.Reuse> reused = solution.reused().stream().sorted().toList();
        strings("reused", reused.size(), k -> Flag.spelling(reused.get(k)));
        numbers("x", answer.x());
        numbers("y", answer.y());
        numbers("z", answer.z());
        if (solution.status() == Status.UNBOUNDED) {
            numbers("ray", solution.ray());
        }
        Explanation explanation = answer.explanation();
        if (explanation != null) {
            explanation(explanation);
        }
        strings("variableNames", problem.variables(), problem::variableName);
        strings("rowNames", problem.rows(), problem::rowName);
        json.writeEndObject();
    }

    private void explanation(Explanation explanation) throws IOException {
        json.writeObjectFieldStart("explanation");
        if (explanation.conflict().isEmpty()) {
            List<Explanation.Runaway> runaways = explanation.runaways();
            strings("runaways", runaways.size(), k -> runaways.get(k).name());
        } else {
            json.writeArrayFieldStart("conflict");
            for (Explanation.Bound bound : explanation.conflict()) {
                json.writeStartObject();
                bound(bound);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeBooleanField("irreducible", explanation.isIrreducible());
        }
        if (explanation.leastViolation().isPresent()) {
            number("leastViolation", explanation.leastViolation().get().objective());
            numbers("point", explanation.leastViolation().get().x());
            json.writeArrayFieldStart("violations");
            for (Explanation.Violation violation : explanation.violations()) {
                json.writeStartObject();
                bound(violation.bound());
                number("amount", violation.amount());
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void bound(Explanation.Bound bound) throws IOException {
        json.writeStringField(bound.isRow() ? "row" : "variable", bound.name());
        number(bound.isUpper() ? "upper" : "lower", bound.value());
    }

    private void counts(Statistics statistics) throws IOException {
        json.writeNumberField("iterations", statistics.iterations());
        json.writeNumberField("factorizations", statistics.factorizations());
        json.writeNumberField("interiorIterations", statistics.interiorIterations());
        json.writeNumberField("innerIterations", statistics.innerIterations());
        json.writeNumberField("starts", statistics.starts());
        json.writeNumberField("updates", statistics.updates());
        json.writeNumberField("repairs", statistics.repairs());
        json.writeNumberField("kernelFallbacks", statistics.kernelFallbacks());
        json.writeObjectFieldStart("cures");
        for (Map.Entry<String, Long> cure : statistics.cures().entrySet()) {
            json.writeNumberField(cure.getKey(), cure.getValue());
        }
        json.writeEndObject();
    }

    private void strings(String key, int count, IntFunction<String> strings) throws IOException {
        json.writeArrayFieldStart(key);
        for (int k = 0; k < count; k++) {
            json.writeString(strings.apply(k));
        }
        json.writeEndArray();
    }

    private void numbers(String key, double[] values) throws IOException {
        json.writeArrayFieldStart(key);
        for (double value : values) {
            number(value);
        }
        json.writeEndArray();
    }

    private void number(String key, double value) throws IOException {
        json.writeFieldName(key);
        number(value);
    }

    /** JSON has no infinity and no NaN. */
    private void number(double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumber(value);
        } else {
            json.writeNull();
        }
    }
}
