/** The projection onto the semidefinite matrices with some given entries. */
@NullMarked
package org.qpblu.sdp.correlation;

import org.jspecify.annotations.NullMarked;
