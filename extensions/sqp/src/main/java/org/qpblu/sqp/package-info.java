/** Nonlinear programs and their solver. */
@NullMarked
package org.qpblu.sqp;

import org.jspecify.annotations.NullMarked;
