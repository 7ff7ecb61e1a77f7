/** Symmetric indefinite LDL', sparse and dense: the kernels {@code ldl} and {@code dense}. */
@NullMarked
package org.qpblu.ldl;

import org.jspecify.annotations.NullMarked;
