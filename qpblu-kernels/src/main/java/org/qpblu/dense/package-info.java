/** Dense block operations, plain and vectorized. */
@NullMarked
package org.qpblu.dense;

import org.jspecify.annotations.NullMarked;
