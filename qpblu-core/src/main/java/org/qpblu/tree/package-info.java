/** Branch and bound, for convex problems with integer and semi-continuous variables. */
@NullMarked
package org.qpblu.tree;

import org.jspecify.annotations.NullMarked;
