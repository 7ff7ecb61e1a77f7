/** The semidefinite relaxation of a QP, and the proof of its bound. */
@NullMarked
package org.qpblu.sdp.bound;

import org.jspecify.annotations.NullMarked;
