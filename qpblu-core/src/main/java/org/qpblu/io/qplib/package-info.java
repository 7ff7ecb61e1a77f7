/** The format of QPLIB and GALAHAD. */
@NullMarked
package org.qpblu.io.qplib;

import org.jspecify.annotations.NullMarked;
