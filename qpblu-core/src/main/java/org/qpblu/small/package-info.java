/** The dense method: a dual active-set iteration for small convex problems, in the caller's own units. */
@NullMarked
package org.qpblu.small;

import org.jspecify.annotations.NullMarked;
