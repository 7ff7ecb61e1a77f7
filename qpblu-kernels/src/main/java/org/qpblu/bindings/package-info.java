/**
 * Kernels that call other people's solvers. A kernel class refers to its optional dependency only through other
 * classes, so that it loads, and can say what is missing, without it.
 */
@NullMarked
package org.qpblu.bindings;

import org.jspecify.annotations.NullMarked;
