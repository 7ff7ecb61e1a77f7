/** The caller's data, the scaled problem, and the checks that lead from one to the other. */
@NullMarked
package org.qpblu.prepare;

import org.jspecify.annotations.NullMarked;
