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
import org.qpblu.Residuals;
import org.qpblu.Solution;
import org.qpblu.Statistics;
import org.qpblu.Status;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Model;
import org.qpblu.sdp.SemidefiniteBound;

/** Writes answers as JSON. */
final class JsonAnswers implements AnswerWriter {
    private final JsonGenerator json;
    private final boolean several;

    JsonAnswers(Writer writer, boolean several) throws IOException {
        this.several = several;
        json = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build()
                .createGenerator(writer)
                .setPrettyPrinter(new DefaultPrettyPrinter());
        if (several) {
            json.writeStartArray();
        }
    }

    @Override
    public void write(Result result, String file) throws IOException {
        begin(file);
        if (result instanceof Answer answer) {
            answer(answer);
        } else if (result instanceof SemidefiniteAnswer answer) {
            answer(answer);
        } else {
            answer((NonlinearAnswer) result);
        }
        json.writeEndObject();
    }

    @Override
    public void writeError(String message, String file) throws IOException {
        begin(file);
        json.writeStringField("status", ERROR);
        json.writeStringField("message", message);
        json.writeEndObject();
    }

    @Override
    public void close() throws IOException {
        if (several) {
            json.writeEndArray();
        }
        json.writeRaw('\n');
        json.close();
    }

    private void begin(String file) throws IOException {
        json.writeStartObject();
        json.writeNumberField("version", AnswerFormat.VERSION);
        if (!file.isEmpty()) {
            json.writeStringField("file", file);
        }
    }

    private void outcome(String problem, Result result) throws IOException {
        json.writeStringField("problem", problem);
        json.writeStringField("status", result.label());
        number("objective", result.objective());
    }

    private void point(Result result) throws IOException {
        numbers("x", result.x());
        numbers("y", result.y());
        numbers("z", result.z());
    }

    private void answer(NonlinearAnswer answer) throws IOException {
        Model.Nonlinear model = answer.model();
        outcome(model.name(), answer);
        number("seconds", answer.seconds());
        json.writeNumberField("iterations", answer.iterations());
        json.writeNumberField("factorizations", answer.factorizations());
        json.writeNumberField("evaluations", answer.solution().evaluations());
        number("error", answer.error());
        point(answer);
        strings("variableNames", answer.x().length, model.variableNames());
        strings("rowNames", answer.y().length, model.rowNames());
    }

    private void answer(SemidefiniteAnswer answer) throws IOException {
        outcome(answer.model().name(), answer);
        number("dualObjective", answer.dualObjective());
        number("seconds", answer.seconds());
        json.writeNumberField("iterations", answer.iterations());
        json.writeNumberField("factorizations", answer.factorizations());
        residuals(answer.residuals());
        numbers("x", answer.x());
        for (boolean slack : new boolean[] {true, false}) {
            json.writeArrayFieldStart(slack ? "Z" : "Y");
            answer.entries(slack, (block, row, column, value) -> {
                json.writeStartArray();
                json.writeNumber(block);
                json.writeNumber(row);
                json.writeNumber(column);
                number(value);
                json.writeEndArray();
            });
            json.writeEndArray();
        }
    }

    private void residuals(Residuals residuals) throws IOException {
        json.writeObjectFieldStart("residuals");
        number("primal", residuals.primal());
        number("dual", residuals.dual());
        number("gap", residuals.gap());
        json.writeEndObject();
    }

    private void answer(Answer answer) throws IOException {
        Problem problem = answer.problem();
        Solution solution = answer.solution();
        outcome(problem.name(), answer);
        if (!problem.isContinuous()) {
            number("bound", solution.bound());
            json.writeNumberField("nodes", solution.statistics().nodes());
        }
        SemidefiniteBound bound = answer.bound();
        if (bound != null) {
            number("bound", bound.bound());
            number("gap", bound.gap());
        }
        json.writeBooleanField("provenStrict", solution.isProvenStrict());
        number("hessianShift", solution.hessianShift());
        number("seconds", answer.seconds());
        counts(solution.statistics());
        residuals(solution.residuals());
        number("unitFreeError", solution.unitFreeError());
        List<Solution.Reuse> reused = solution.reused().stream().sorted().toList();
        strings("reused", reused.size(), k -> Flag.spelling(reused.get(k)));
        point(answer);
        if (solution.status() == Status.UNBOUNDED) {
            numbers("ray", solution.ray());
        }
        Explanation explanation = answer.explanation();
        if (explanation != null) {
            explanation(explanation);
        }
        strings("variableNames", problem.variables(), problem::variableName);
        strings("rowNames", problem.rows(), problem::rowName);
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
