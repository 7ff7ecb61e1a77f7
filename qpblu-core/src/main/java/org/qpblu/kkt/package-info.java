/** The KKT matrix of the working set: its factors, their block-LU updates, and its repair. */
@NullMarked
package org.qpblu.kkt;

import org.jspecify.annotations.NullMarked;
