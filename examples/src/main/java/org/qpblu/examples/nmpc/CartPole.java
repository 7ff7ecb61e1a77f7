package org.qpblu.examples.nmpc;

import java.util.Arrays;

/**
 * A pole hinged on a cart. A stage is the cart's position, the pole's angle from upright, their two speeds, and the
 * force on the cart, all in SI units.
 */
final class CartPole {
    static final int POSITION = 0;
    static final int ANGLE = 1;
    static final int STATES = 4;
    static final int FORCE = STATES;
    static final int STAGE = STATES + 1;

    /** The seconds between two samples. */
    static final double SAMPLE = 0.05;

    private static final double CART_MASS = 1;
    private static final double POLE_MASS = 0.1;
    private static final double LENGTH = 0.8;
    private static final double GRAVITY = 9.81;

    private CartPole() {}

    /** The state one sample after the stage that begins at {@code w[first]}, by a classical Runge-Kutta step. */
    static Jet[] advance(double[] w, int first) {
        Jet[] state = new Jet[STATES];
        Arrays.setAll(state, i -> Jet.variable(i, w[first + i]));
        Jet force = Jet.variable(FORCE, w[first + FORCE]);
        Jet[] k1 = rates(state, force);
        Jet[] k2 = rates(plus(state, SAMPLE / 2, k1), force);
        Jet[] k3 = rates(plus(state, SAMPLE / 2, k2), force);
        Jet[] k4 = rates(plus(state, SAMPLE, k3), force);
        return plus(state, SAMPLE / 6, plus(plus(k1, 1, k4), 2, plus(k2, 1, k3)));
    }

    private static Jet[] rates(Jet[] state, Jet force) {
        Jet sin = state[ANGLE].sin();
        Jet cos = state[ANGLE].cos();
        Jet spin = state[3];
        Jet push =
                force.plus(POLE_MASS * LENGTH, spin.times(spin).times(sin)).plus(-POLE_MASS * GRAVITY, sin.times(cos));
        Jet cart = push.times(sin.times(sin).affine(POLE_MASS, CART_MASS).reciprocal());
        Jet pole = sin.affine(GRAVITY / LENGTH, 0).plus(-1 / LENGTH, cart.times(cos));
        return new Jet[] {state[2], spin, cart, pole};
    }

    private static Jet[] plus(Jet[] a, double factor, Jet[] b) {
        Jet[] sum = new Jet[STATES];
        Arrays.setAll(sum, i -> a[i].plus(factor, b[i]));
        return sum;
    }
}
