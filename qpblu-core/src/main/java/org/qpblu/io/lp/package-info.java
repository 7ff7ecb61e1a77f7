/** Reads and writes the LP format of CPLEX. */
@NullMarked
package org.qpblu.io.lp;

import org.jspecify.annotations.NullMarked;
