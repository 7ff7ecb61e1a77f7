/** Symmetric indefinite LDL' kernels. */
@NullMarked
package org.qpblu.ldl;

import org.jspecify.annotations.NullMarked;
