/** Sparse matrices and vectors. */
@NullMarked
package org.qpblu.matrix;

import org.jspecify.annotations.NullMarked;
