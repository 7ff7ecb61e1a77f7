/** Sparse LU factorization by Markowitz's rule, and sparse solves with the factors of any LU. */
@NullMarked
package org.qpblu.lu;

import org.jspecify.annotations.NullMarked;
