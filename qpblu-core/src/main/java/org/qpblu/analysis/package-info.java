/** Derivatives and parametric paths of a solution. */
@NullMarked
package org.qpblu.analysis;

import org.jspecify.annotations.NullMarked;
