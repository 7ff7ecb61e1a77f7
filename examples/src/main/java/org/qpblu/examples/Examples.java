package org.qpblu.examples;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import org.qpblu.examples.nmpc.SwingUp;
import org.qpblu.examples.sqp.SqpReport;

/** Runs the example that the first argument names. */
public final class Examples {
    private static final String USAGE = """
            usage: examples/run sqp                          SQP on Hock-Schittkowski problems
                   examples/run control [STAGES]             SQP on an optimal-control problem
                   examples/run mpc [HORIZON [STEPS]]        a model-predictive control loop
                   examples/run mpc-file HORIZON FILE        its first problem, written to a file
                   examples/run cartpole [HORIZON [STEPS]]   nonlinear control of a cart-pole
                   examples/run heat [SIDE [KERNEL]]         control of the heat in a cube of SIDE^3 points
                   examples/run frontier [ASSETS [POINTS]]   an efficient frontier
                   examples/run rebalance [ASSETS [MOST]]    a portfolio with fees, lots and few holdings""";

    private Examples() {}

    /** Exits with 0 if the example solved everything, 1 if it did not, and 2 on bad usage. */
    public static void main(String[] args) {
        System.exit(run(args, System.out, System.err));
    }

    static int run(String[] args, PrintStream out, PrintStream err) {
        try {
            return dispatch(args, out) ? 0 : 1;
        } catch (IllegalArgumentException e) {
            err.println(e.getMessage());
            err.println(USAGE);
            return 2;
        } catch (IOException e) {
            err.println(e.getMessage());
            return 2;
        } catch (OutOfMemoryError e) {
            err.println("out of memory: raise the heap, as in JAVA_OPTS=-Xmx8g examples/run ...");
            return 1;
        }
    }

    private static boolean dispatch(String[] args, PrintStream out) throws IOException {
        String name = args.length == 0 ? "" : args[0];
        switch (name) {
            case "sqp" -> {
                expect(args, 0, 0);
                return SqpReport.hockSchittkowski(out);
            }
            case "control" -> {
                expect(args, 0, 1);
                return SqpReport.optimalControl(count(args, 1, 4000), out);
            }
            case "mpc" -> {
                expect(args, 0, 2);
                return new Mpc(count(args, 1, 200)).report(count(args, 2, 30), out);
            }
            case "mpc-file" -> {
                expect(args, 2, 2);
                new Mpc(count(args, 1, 0)).write(Path.of(args[2]));
                return true;
            }
            case "cartpole" -> {
                expect(args, 0, 2);
                return SwingUp.report(count(args, 1, 40), count(args, 2, 160), out);
            }
            case "heat" -> {
                expect(args, 0, 2);
                return new Heat(count(args, 1, 31)).report(args.length > 2 ? args[2] : "minres", out);
            }
            case "frontier" -> {
                expect(args, 0, 2);
                return new Frontier(count(args, 1, 1000)).report(count(args, 2, 20), out);
            }
            case "rebalance" -> {
                expect(args, 0, 2);
                return new Rebalance(count(args, 1, 100), count(args, 2, 8)).report(out);
            }
            case "--help" -> {
                out.println(USAGE);
                return true;
            }
            default -> throw new IllegalArgumentException("there is no example \"" + name + "\"");
        }
    }

    private static void expect(String[] args, int fewest, int most) {
        if (args.length <= fewest || args.length > most + 1) {
            throw new IllegalArgumentException(args[0] + " cannot take " + (args.length - 1) + " arguments");
        }
    }

    private static int count(String[] args, int position, int otherwise) {
        if (position >= args.length) {
            return otherwise;
        }
        if (!args[position].matches("[1-9][0-9]{0,6}")) {
            throw new IllegalArgumentException("\"" + args[position] + "\" is not a whole number from 1 to 9999999");
        }
        return Integer.parseInt(args[position]);
    }
}
