/** Proposes a first working set. */
@NullMarked
package org.qpblu.start;

import org.jspecify.annotations.NullMarked;
