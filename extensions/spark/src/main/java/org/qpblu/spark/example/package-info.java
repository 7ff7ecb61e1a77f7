/** A Spark job to read and to copy, which is no API. */
@NullMarked
package org.qpblu.spark.example;

import org.jspecify.annotations.NullMarked;
