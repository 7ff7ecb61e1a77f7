package org.qpblu.cli.run;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.Problem;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.UserException;

/** The size of the stage by which the horizon of a sequence recedes at each step. */
public record Shift(int variables, int rows) {
    private static final Pattern PAIR = Pattern.compile("\\h*(\\d{1,9})\\h*,\\h*(\\d{1,9})\\h*");

    /** The value of {@code --shift}, which must have been given. */
    public static Shift parse(Arguments arguments, Job.Start start) {
        Matcher pair = PAIR.matcher(arguments.text(Flag.SHIFT, ""));
        if (!pair.matches()) {
            throw arguments.refusal(Flag.SHIFT, "the size of a stage as VARIABLES,ROWS, such as 5,4");
        }
        if (start == Job.Start.COLD) {
            throw new UserException("--shift cannot be combined with --start cold, which carries nothing over");
        }
        return new Shift(Integer.parseInt(pair.group(1)), Integer.parseInt(pair.group(2)));
    }

    /** Requires steps of one shape that hold at least one stage. */
    public void requireFit(List<Step> steps, Arguments arguments) {
        Problem first = steps.get(0).problem();
        if (variables > first.variables() || rows > first.rows()) {
            throw arguments.refusal(
                    Flag.SHIFT,
                    "at most the problem's " + first.variables() + " variables and " + first.rows() + " rows");
        }
        for (int k = 1; k < steps.size(); k++) {
            if (steps.get(k).isReshaped()) {
                throw new UserException("--shift needs the same variables, rows and sense at every step, but step " + k
                        + " differs; without --shift they are matched by name");
            }
        }
    }
}
