/** The names under which the production kernels are found, and the base class of every built-in kernel. */
@NullMarked
package org.qpblu.catalog;

import org.jspecify.annotations.NullMarked;
