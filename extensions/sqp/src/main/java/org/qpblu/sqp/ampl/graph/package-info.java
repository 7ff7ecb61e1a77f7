/** Expression graphs and their sparse derivatives. Nothing here recurs, so an expression may have any depth. */
@NullMarked
package org.qpblu.sqp.ampl.graph;

import org.jspecify.annotations.NullMarked;
