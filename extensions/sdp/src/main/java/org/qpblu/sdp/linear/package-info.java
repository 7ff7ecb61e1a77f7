/** Dense products, factors and eigenvalues. A matrix is an array of its columns. */
@NullMarked
package org.qpblu.sdp.linear;

import org.jspecify.annotations.NullMarked;
