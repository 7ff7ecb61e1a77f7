/** The kernel {@code pcg} with its constraint preconditioners, and what all Krylov kernels share. */
@NullMarked
package org.qpblu.iterative;

import org.jspecify.annotations.NullMarked;
