/** Kernels that solve by Krylov methods, and their preconditioners. */
@NullMarked
package org.qpblu.iterative;

import org.jspecify.annotations.NullMarked;
