/** The public API: problems, settings, the solver and its solutions. */
@NullMarked
package org.qpblu;

import org.jspecify.annotations.NullMarked;
