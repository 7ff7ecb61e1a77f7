/** A slow solver in hundreds of bits, for the problems that the working precision cannot decide. */
@NullMarked
package org.qpblu.precise;

import org.jspecify.annotations.NullMarked;
