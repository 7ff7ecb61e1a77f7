/** Loops over plain arrays, shared by the kernels and the solver. */
@NullMarked
package org.qpblu.arrays;

import org.jspecify.annotations.NullMarked;
