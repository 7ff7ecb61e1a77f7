/** The library's orderings, for kernels of other authors. */
@NullMarked
package org.qpblu.spi.ordering;

import org.jspecify.annotations.NullMarked;
