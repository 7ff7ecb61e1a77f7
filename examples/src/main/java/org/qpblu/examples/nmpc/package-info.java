/** Nonlinear model-predictive control of a cart-pole, by one SQP step for each sample. */
@NullMarked
package org.qpblu.examples.nmpc;

import org.jspecify.annotations.NullMarked;
