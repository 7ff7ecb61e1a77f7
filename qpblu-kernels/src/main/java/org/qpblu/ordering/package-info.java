/** Orderings, matchings and scalings of sparse matrices, and elimination trees. */
@NullMarked
package org.qpblu.ordering;

import org.jspecify.annotations.NullMarked;
