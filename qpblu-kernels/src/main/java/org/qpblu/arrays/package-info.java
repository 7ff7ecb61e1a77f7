/** Loops over plain arrays and growing workspaces, shared by the kernels and the solver. */
@NullMarked
package org.qpblu.arrays;

import org.jspecify.annotations.NullMarked;
