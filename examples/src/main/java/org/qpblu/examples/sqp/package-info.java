/** An SQP solver for nonlinear programs, and problems to run it on. */
@NullMarked
package org.qpblu.examples.sqp;

import org.jspecify.annotations.NullMarked;
