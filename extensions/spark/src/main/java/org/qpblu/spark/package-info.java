/** Batches beyond one machine, on Apache Spark. */
@NullMarked
package org.qpblu.spark;

import org.jspecify.annotations.NullMarked;
