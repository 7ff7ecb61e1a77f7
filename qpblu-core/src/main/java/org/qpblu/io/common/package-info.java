/** The parts of a problem as every format reads or writes them: names, bounds and the entries of matrices. */
@NullMarked
package org.qpblu.io.common;

import org.jspecify.annotations.NullMarked;
