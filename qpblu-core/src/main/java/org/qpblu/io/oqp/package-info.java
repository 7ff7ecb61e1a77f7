/** Reads the tables of the Online QP Benchmark Collection. */
@NullMarked
package org.qpblu.io.oqp;

import org.jspecify.annotations.NullMarked;
