/** The black-box factor interface, and the look-up of kernels. */
@NullMarked
package org.qpblu.spi;

import org.jspecify.annotations.NullMarked;
