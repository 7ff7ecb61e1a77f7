/** Krylov kernels from the literature, with their preconditioners. They run only when chosen by name. */
@NullMarked
package org.qpblu.studies.iterative;

import org.jspecify.annotations.NullMarked;
