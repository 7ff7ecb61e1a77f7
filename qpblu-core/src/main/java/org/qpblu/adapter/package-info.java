/** Adapters for ojAlgo, Hipparchus and EJML. Each needs its own library, which is an optional dependency. */
@NullMarked
package org.qpblu.adapter;

import org.jspecify.annotations.NullMarked;
