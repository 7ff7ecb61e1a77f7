/** The interior method and its presolve. */
@NullMarked
package org.qpblu.interior;

import org.jspecify.annotations.NullMarked;
