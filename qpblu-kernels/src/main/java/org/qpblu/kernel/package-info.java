/** The base class of the kernels in this module. */
@NullMarked
package org.qpblu.kernel;

import org.jspecify.annotations.NullMarked;
