package org.qpblu.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.io.common.QuadraticTerms;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.lp.LpReader;
import org.qpblu.io.matrices.CollectionReader;
import org.qpblu.io.matrices.MatrixFile;
import org.qpblu.io.matrices.MatrixMarketReader;
import org.qpblu.io.matrices.RutherfordBoeingReader;
import org.qpblu.io.mps.MpsReader;
import org.qpblu.io.mps.MpsSense;
import org.qpblu.io.qplib.QplibReader;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.ReadPolicy;
import org.qpblu.matrix.SymmetricMatrix;

/** Hands a file to the reader of its format. */
final class Readers {
    private Readers() {}

    static MatrixFile matrix(Path file, ReadPolicy options) throws IOException {
        try (Lines lines = Lines.open(file, options)) {
            return matrix(lines, Format.of(lines, new MpsSense()));
        }
    }

    static MatrixFile matrix(Lines lines, Format format) throws BadInputException {
        return switch (format) {
            case MATRIX_MARKET -> new MatrixMarketReader(lines).read();
            case RUTHERFORD_BOEING -> new RutherfordBoeingReader(lines).read();
            default -> throw lines.line().error("expected a Matrix Market or Rutherford-Boeing file, not " + format);
        };
    }

    static Problem problem(Path file, ReadPolicy options) throws IOException {
        return read(file, options, false).problem();
    }

    /** Reads a problem; {@code quadraticRows} says whether its rows may have quadratic terms. */
    static Qcqp read(Path file, ReadPolicy options, boolean quadraticRows) throws IOException {
        Path source = Files.isDirectory(file) ? CollectionReader.matrixIn(file) : file;
        try (Lines lines = Lines.open(source, options)) {
            return read(lines, source, quadraticRows);
        }
    }

    static Qcqp read(Lines lines, @Nullable Path file, boolean quadraticRows) throws IOException {
        ReadPolicy options = lines.diagnostics().options();
        MpsSense sense = new MpsSense();
        Format format = Format.of(lines, sense);
        QuadraticTerms quadratic = new QuadraticTerms();
        Problem problem;
        // Stand-ins are not written beside quadratic rows, and their removal would renumber the terms.
        if (format == Format.MPS) {
            problem = new MpsReader(lines, sense, quadratic).read();
            problem = quadratic.size() > 0 ? problem : StandIns.withoutConstant(problem);
        } else if (format == Format.LP) {
            problem = new LpReader(lines, quadratic).read();
            problem = quadratic.size() > 0 ? problem : StandIns.withoutConstant(StandIns.withoutUpperRows(problem));
        } else if (format == Format.QPLIB) {
            problem = new QplibReader(lines, quadratic).read();
        } else if (file != null) {
            MatrixFile a = matrix(lines, format);
            problem = new CollectionReader(file, options, Readers::matrix).read(a);
        } else {
            throw lines.diagnostics().error(1, "this is a matrix; give it as a file, so that its vectors can be found");
        }
        List<Qcqp.Term> terms = new ArrayList<>();
        for (QuadraticTerms.Term term : quadratic.nonzeros()) {
            if (!quadraticRows) {
                throw lines.diagnostics()
                        .error(
                                term.line(),
                                "quadratic constraints are not supported here: row "
                                        + Diagnostics.quote(problem.rowName(term.row()))
                                        + ". \"qpblu solve\" takes them (in Java, ProblemFiles.readQcqp)");
            }
            terms.add(new Qcqp.Term(term.row(), term.first(), term.second(), term.value()));
        }
        lines.diagnostics().flush();
        return new Qcqp(withHessian(problem, options), terms);
    }

    private static Problem withHessian(Problem problem, ReadPolicy options) throws IOException {
        Path file = options.hessian();
        if (file == null) {
            return problem;
        }
        SymmetricMatrix hessian = matrix(file, options).toHessian(problem.variables());
        if (problem.hessian().lowerTriangle().nonzeros() > 0) {
            options.warn(file + ": this matrix replaces the H that the problem has");
        }
        return problem.toBuilder().hessian(hessian).build();
    }
}
