package org.qpblu.tree;

/** The row {@code sum of entries[e] x[variables[e]] <= limit}, which every integer point meets. */
record Cut(int[] variables, double[] entries, double limit) {}
