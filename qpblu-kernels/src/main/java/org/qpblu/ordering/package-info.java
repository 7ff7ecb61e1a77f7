/** Fill-reducing orderings and elimination trees. */
@NullMarked
package org.qpblu.ordering;

import org.jspecify.annotations.NullMarked;
