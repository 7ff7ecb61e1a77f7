package org.qpblu.cli.answer;

import org.qpblu.Problem;
import org.qpblu.Solution;

/**
 * The result of one timed solve.
 *
 * @param x the point as the solver wrote it while the clock ran; likewise the multipliers y and z
 * @param solution the status and counts, fetched after the clock stopped
 * @param seconds the time from the problem in memory to the arrays
 */
public record Answer(Problem problem, double[] x, double[] y, double[] z, Solution solution, double seconds) {}
