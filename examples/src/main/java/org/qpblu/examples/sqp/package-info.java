/** Nonlinear programs, and reports on what the SQP solver needs for them. */
@NullMarked
package org.qpblu.examples.sqp;

import org.jspecify.annotations.NullMarked;
