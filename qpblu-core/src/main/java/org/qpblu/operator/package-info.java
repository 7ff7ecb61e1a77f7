/** Solving with an H that is known only by its products. */
@NullMarked
package org.qpblu.operator;

import org.jspecify.annotations.NullMarked;
