/** The proximal-stabilized interior method. */
@NullMarked
package org.qpblu.sdp.interior;

import org.jspecify.annotations.NullMarked;
