/** Semidefinite programs, nearest correlation matrices, and bounds for nonconvex QPs. */
@NullMarked
package org.qpblu.sdp;

import org.jspecify.annotations.NullMarked;
